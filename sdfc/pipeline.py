"""The stages of a compilation, joined."""

import os
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from cards.diagnostics import Diagnostics
from cards.progress import Progress, unheard
from cards.source import Position, Source
from fortran_backend.backend import Linking, Target
from fortran_backend.frontend import FrontEnd, Settings
from fortran_backend.ir.counters import add_table
from fortran_backend.ir.program import ENTRY_NAME, LIBRARY_PREFIX, Module
from fortran_backend.ir.verifier import verify
from fortran_backend.link import complete, resolve
from fortran_backend.mips.target import SPIM
from fortran_backend.runtime.library import load_library
from sdfc.includes import SourceReader
from sdfc.languages import front_end

Observer = Callable[[str, Module], None]
"""Is shown the module after each pass of the optimiser, with the pass's name."""


class Options(NamedTuple):
    target: Target = SPIM
    optimise: bool = False
    settings: Settings = Settings()
    after_pass: Observer | None = None
    before_library_build: Callable[[], None] | None = None
    verify: bool = False
    """Whether to check the IR as lowered and after each pass, and the finished machine code."""
    progress: Progress = unheard
    debug: bool = False
    """Whether the program is to carry what a debugger needs."""
    profile: bool = False
    """Whether it is to count the runs of its statements."""


class Compilation:
    """One program. Each method runs the stages up to its own, so only one is called."""

    def __init__(
        self,
        sources: Sequence[tuple[Source, str]],
        options: Options,
        read_source: SourceReader,
        diagnostics: Diagnostics,
    ) -> None:
        self.sources = sources
        """Each with its language."""
        self.options = options
        self.diagnostics = diagnostics
        self.read_source = read_source

    def front_end(self) -> FrontEnd:
        return front_end(
            self.sources,
            self.read_source,
            self.diagnostics,
            self.options.settings,
            self.options.progress,
        )

    def module(self) -> Module:
        options = self.options
        module = self._lowered()
        if options.settings.check:
            from fortran_backend.checking.passes import add_checks

            add_checks(module, options.settings)
        resolve(module, load_library(options.target, options.before_library_build))
        if module.counters:
            add_table(module, module.counters)
        if options.verify:
            verify(module)
        if options.optimise:
            from fortran_backend.opt.passes import optimise

            module.processor = options.target.processor
            optimise(module, self._after_pass, options.progress)
        return module

    def program(self, module: Module | None = None) -> Any:
        """In the back end's own form. `module`, if given, is what `module` returned."""
        options, target = self.options, self.options.target
        module, library = module or self.module(), load_library(target)
        complete(module, library, target)
        folder = os.getcwd() if options.debug else None
        linking = Linking(
            options.optimise, options.verify, options.progress, self.diagnostics, folder
        )
        return target.back_end.link(module, library, linking)

    def executable(self, module: Module | None = None) -> bytes:
        return self.options.target.back_end.executable(self.program(module))

    def _after_pass(self, name: str, module: Module) -> None:
        if self.options.after_pass:
            self.options.after_pass(name, module)
        if self.options.verify:
            verify(module)

    def _lowered(self) -> Module:
        source, language = self.sources[0]
        if language != "ir":
            settings = self.options.settings._replace(
                describes=self.options.debug, counts=self.options.profile
            )
            return self.front_end().lower(settings)
        from fortran_backend.ir.reader import read_module

        module = read_module(source, self.diagnostics)
        entry = module.functions.get(ENTRY_NAME)
        if entry is None or not entry.blocks or entry.parameters:
            self.diagnostics.error(Position(source, 1), f"there is no function @{ENTRY_NAME}()")
        for function in module.defined_functions():
            if function.name.startswith(LIBRARY_PREFIX):
                text = f"@{function.name} cannot be defined, since such names are the library's"
                self.diagnostics.error(function.position or Position(source, 1), text)
        self.diagnostics.stop_if_errors()
        return module
