"""Compiling and running programs in the tests, and asking the independent judges."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

import pytest

from benchmarks.compare import GFORTRAN
from cards.decoding import decode
from cards.diagnostics import Diagnostics, SourceError
from cards.limits import deep_recursion
from fortran_backend.frontend import Settings
from fortran_backend.mips.assembly import write_assembly
from fortran_backend.mips.elf import write_elf
from fortran_backend.mips.target import EMULATOR, LINUX, SPIM
from fortran_backend.wasm.target import WASM
from sdfc.api import Result, run_executable
from sdfc.languages import language_of
from sdfc.pipeline import Compilation, Options
from sdfc.reading import read_source
from tests.wasm.hosts import HOSTS

ROOT = Path(__file__).parent.parent
COMMANDS = Path(sys.executable).parent
SDFC = COMMANDS / "sdfc"
SECONDS = 120
_DEBIAN_PACKAGES = {
    "gfortran": "gfortran",
    "spim": "spim",
    "chromium": "chromium",
    "gdb-multiarch": "gdb-multiarch",
    "qemu-mipsel": "qemu-user",
    "mipsel-linux-gnu-as": "binutils-mipsel-linux-gnu",
    "mipsel-linux-gnu-gfortran": "gfortran-mipsel-linux-gnu",
}
_SPIM_BANNER_LINES = 5
_TARGETS = {
    "run": EMULATOR,
    "qemu": LINUX,
    "gnu-as": LINUX,
    "spim": SPIM,
    "mars": SPIM,
    "wasm": WASM,
    **dict.fromkeys(HOSTS, WASM),
}
stand_ins = {}
"""The machine that runs a test in place of the one that it names; see `--on-wasm`."""

both_levels = pytest.mark.parametrize("optimise", [False, True], ids=["O0", "O"])
every_machine = pytest.mark.parametrize("machine", ["run", "qemu", "spim", "wasm"])
only_on_mips = pytest.mark.skipif("config.getoption('--on-wasm')", reason="it is about MIPS")
emulator_and_spim = pytest.mark.parametrize("machine", ["run", "spim"])


def need(command):
    """Skip without a Debian judge; where all are required, fail instead."""
    if shutil.which(command) is None:
        reason = f"needs {command}: apt-get install {_DEBIAN_PACKAGES[command]}"
        (pytest.fail if os.environ.get("SDFC_REQUIRE_JUDGES") else pytest.skip)(reason)


def as_bytes(text):
    return text.encode(errors="surrogateescape") if isinstance(text, str) else text


def execute(command, stdin=b"", cwd=None, **more):
    done = subprocess.run(
        command, input=as_bytes(stdin), capture_output=True, cwd=cwd, timeout=SECONDS, **more
    )
    output, errors = (each.decode(errors="surrogateescape") for each in (done.stdout, done.stderr))
    return Result(done.returncode, output, errors)


def command(name, *args, stdin=b"", cwd=None, **more):
    """Run one of our installed commands."""
    return execute([COMMANDS / name, *args], stdin, cwd, **more)


def compilation(text, name="t.f", target=EMULATOR, optimise=False, **settings):
    """With the IR verified after each pass, and the machine code at the end."""
    source = decode(name, as_bytes(text))
    options = Options(target, optimise, Settings(**settings), verify=True)
    return Compilation([(source, language_of(source))], options, read_source, Diagnostics())


def diagnose(text, name="t.f"):
    """Every error and warning, as `line:column: severity: text`."""
    with deep_recursion():
        try:
            made = compilation(text, name)
            made.front_end().lower(Settings())
            found = made.diagnostics.in_order()
        except SourceError as error:
            found = error.diagnostics
    return [
        f"{each.where}: {each.severity}: {each.text}".removeprefix(f"{name}:") for each in found
    ]


def run(text, stdin=b"", *, machine="run", name="t.f", optimise=False, folder=None, **settings):
    """Compile a program and run it in `folder`, or in a scratch one."""
    machine = stand_ins.get(machine, machine)
    target = _TARGETS[machine]
    with tempfile.TemporaryDirectory() as scratch, chdir(folder or scratch):
        with deep_recursion():
            program = compilation(text, name, target, optimise, **settings).program()
        if machine in ("run", "wasm"):
            executable = target.back_end.executable(program)
            return run_executable(executable, as_bytes(stdin), name, target=target)
        if machine in HOSTS:
            module, environment = (
                target.back_end.executable(program),
                os.environ | {"PWD": os.getcwd()},
            )
            return HOSTS[machine](module, as_bytes(stdin), (), environment, {"/": "/"})
        path = Path(scratch, "program.out")
        if machine == "qemu":
            path.write_bytes(write_elf(program))
            path.chmod(0o755)
            return run_elf(path, stdin)
        path.write_text(write_assembly(program, path.name))
        return {"spim": run_spim, "mars": run_mars, "gnu-as": run_gnu_assembly}[machine](
            path, stdin
        )


def run_elf(path, stdin=b""):
    need("qemu-mipsel")
    return execute(["qemu-mipsel", path], stdin)


def run_gnu_assembly(path, stdin=b""):
    need("mipsel-linux-gnu-as")
    objects, linked = path.with_suffix(".o"), path.with_suffix(".elf")
    assert execute(["mipsel-linux-gnu-as", "-o", objects, path]) == (0, "", "")
    assert execute(["mipsel-linux-gnu-ld", "-o", linked, objects]) == (0, "", "")
    return run_elf(linked, stdin)


def run_spim(path, stdin=b""):
    """With the command that heads the assembly."""
    need("spim")
    *words, _ = shlex.split(path.read_text().splitlines()[0].removeprefix("#"))
    # A program gone wrong can make SPIM complain without end.
    result = execute(["sh", "-c", 'ulimit -t 60; exec "$@"', "sh", *words, path], stdin)
    return result._replace(stdout=result.stdout.split("\n", _SPIM_BANNER_LINES)[-1])


def run_mars(path, stdin=b""):
    jar = os.environ.get("MARS_JAR")
    if not jar:
        pytest.skip("needs MARS: set MARS_JAR to its jar file")
    result = execute(["java", "-jar", jar, "nc", "me", "sm", "ae2", "se3", path], stdin)
    return result._replace(stderr=result.stderr.removesuffix("\n"))


def gfortran(text, stdin=b"", *flags):
    """What native gfortran makes of some FORTRAN."""
    need("gfortran")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "t.f").write_bytes(as_bytes(text))
        built = execute([*GFORTRAN, "-fno-automatic", *flags, "t.f", "-o", "t"], cwd=folder)
        assert built.status == 0, built.stderr
        return execute(["./t"], stdin, cwd=folder)


def cards(*statements):
    """A fixed-form program from statements; one that starts with digits and a blank has a label."""
    lines = []
    for statement in statements:
        label, _, rest = statement.partition(" ")
        label, rest = (label, rest) if label.isdigit() else ("", statement)
        lines.append(f"{label:>5} {rest[:66]}")
        lines += [f"     +{rest[at : at + 66]}" for at in range(66, len(rest), 66)]
    return "".join(f"{line}\n" for line in lines)
