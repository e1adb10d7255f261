"""The flag's part in the command: checking FILE before the run, and writing it afterwards."""

import os
import signal
import sys
from typing import NoReturn

import click

from cards.diagnostics import Diagnostics
from fortran_backend import host
from fortran_backend.ir.counters import read_table
from fortran_backend.mips.target import EMULATOR, LINUX
from sdfc import console, running
from sdfc.languages import has_source_extension
from sdfc.outputs import write_page_of
from sdfc.pipeline import Compilation
from sdfc.profile.counts import Profile, profile_of
from sdfc.profile.listing import write_listing


def check_destination(path: str) -> None:
    """So that no run is wasted, and no source is lost if FILE was left out."""
    if not path or has_source_extension(path):
        raise click.UsageError(f"--profile needs the name of a file to write, not {path!r}")
    console.refuse_overwriting(path, ["-"])
    if path == "-" or host.stream_named(path) is not None:
        return
    native = os.path.realpath(host.native_path(path))
    if os.path.isdir(native):
        console.fail(f"cannot write {path}: this is a folder", console.SOURCE_ERROR)
    is_device = os.path.exists(native) and not os.path.isfile(native)
    folder = os.path.dirname(native)
    if not is_device and not (os.path.isdir(folder) and os.access(folder, os.W_OK)):
        console.fail(
            f"cannot write {path}: its folder is missing or read-only", console.SOURCE_ERROR
        )


class ProfiledProgram:
    def __init__(self, compilation: Compilation) -> None:
        self._compilation = compilation
        module = compilation.module()
        assert module.counters
        self._counters = module.counters
        self._executable = compilation.executable(module)

    def run(self, run: running.Run, path: str) -> NoReturn:
        if sys.platform != "win32":
            # A closed pipe then ends only the program, and the counts can still be written.
            signal.signal(signal.SIGPIPE, signal.SIG_IGN)
        outcome = run.outcome(self._executable, self._counters.table.name)
        console.refuse_overwriting(path, outcome.opened)
        with console.reporting():
            sources = [source for source, _ in self._compilation.sources]
            profile = profile_of(sources, self._counters, read_table(outcome.memory))
            is_page = path.lower().endswith(".html")
            chunks = self._page(profile) if is_page else [write_listing(profile)]
        console.write_output(path, chunks)
        sys.exit(outcome.status)

    def _page(self, profile: Profile) -> list[bytes]:
        """It shows the code as it is without counters. The warnings have been shown already."""
        counted = self._compilation
        target = LINUX if counted.options.target is EMULATOR else counted.options.target
        options = counted.options._replace(target=target, profile=False, after_pass=None)
        plain = Compilation(counted.sources, options, counted.read_source, Diagnostics())
        return write_page_of(plain, profile)
