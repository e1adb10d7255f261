/* A plugin for qemu-user 6 to 8 that ends standard error with the number of guest instructions run.
   Debian ships no header for the plugin interface, so the few functions used are declared here. */
#include <stdint.h>
#include <stdio.h>

typedef struct block block;
extern size_t qemu_plugin_tb_n_insns(const block *);
extern void qemu_plugin_register_vcpu_tb_exec_inline(block *, int operation, void *, uint64_t);
extern void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t plugin, void (*)(uint64_t, block *));
extern void qemu_plugin_register_atexit_cb(uint64_t plugin, void (*)(uint64_t, void *), void *);

#define ADD_TO_COUNTER 0

int qemu_plugin_version = 1;
static unsigned long long total;

static void count_when_run(uint64_t plugin, block *code) {
    qemu_plugin_register_vcpu_tb_exec_inline(code, ADD_TO_COUNTER, &total,
                                             qemu_plugin_tb_n_insns(code));
}

static void print_total(uint64_t plugin, void *unused) { fprintf(stderr, "\n%llu\n", total); }

int qemu_plugin_install(uint64_t plugin, const void *qemu, int argc, char **argv) {
    qemu_plugin_register_vcpu_tb_trans_cb(plugin, count_when_run);
    qemu_plugin_register_atexit_cb(plugin, print_total, NULL);
    return 0;
}
