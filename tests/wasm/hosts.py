"""Two WASI hosts that know nothing of sdfc. Only on such a host does the library's WASI code run.

`folders` maps the names that a program sees to the folders that they stand for.
"""

import functools
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from sdfc.api import Result

_SECONDS = 120
_NODE_FLAGS = ("--no-warnings", "--no-turbo-fast-api-calls")
"""Without the second, Node crashes if it collects garbage during a call of WASI."""


def _result(status, *streams):
    return Result(status, *(each.decode(errors="surrogateescape") for each in streams))


@functools.lru_cache(maxsize=4)
def _compiled(module):
    import wasmtime

    config = wasmtime.Config()
    config.parallel_compilation = False
    engine = wasmtime.Engine(config)
    return engine, wasmtime.Module(engine, module)


def on_wasmtime(module, stdin=b"", args=(), environment=(), folders=()):
    import wasmtime

    engine, compiled = _compiled(module)
    with tempfile.TemporaryDirectory() as scratch, wasmtime.Store(engine) as store:
        given, output, errors = (Path(scratch, name) for name in ("in", "out", "errors"))
        given.write_bytes(stdin)
        wasi = wasmtime.WasiConfig()
        wasi.argv, wasi.env = ["t", *args], list(dict(environment).items())
        wasi.stdin_file, wasi.stdout_file, wasi.stderr_file = given, output, errors
        for name, folder in dict(folders).items():
            wasi.preopen_dir(str(folder), name)
        store.set_wasi(wasi)
        linker = wasmtime.Linker(engine)
        linker.define_wasi()
        with pytest.raises(wasmtime.ExitTrap) as ending:
            linker.instantiate(store, compiled).exports(store)["_start"](store)
        return _result(ending.value.code, output.read_bytes(), errors.read_bytes())


def node_command(path, args=(), environment=(), folders=()):
    if shutil.which("node") is None:
        pytest.skip("needs Node")
    options = {"args": ["t", *args], "env": dict(environment), "preopens": dict(folders)}
    script = Path(__file__).with_name("host.mjs")
    return ["node", *_NODE_FLAGS, script, path, json.dumps(options, default=str)]


def on_node(module, stdin=b"", args=(), environment=(), folders=()):
    with tempfile.TemporaryDirectory() as scratch:
        (path := Path(scratch, "t.wasm")).write_bytes(module)
        command = node_command(path, args, environment, folders)
        done = subprocess.run(command, input=stdin, capture_output=True, timeout=_SECONDS)
    return _result(done.returncode, done.stdout, done.stderr)


HOSTS = {"wasi": on_wasmtime, "node": on_node}
