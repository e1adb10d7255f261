"""What the driver knows of a target, and what it asks of that target's back end."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from cards.diagnostics import Diagnostics
from cards.progress import Progress
from cards.source import Position
from fortran_backend.hosting.runs import Invocation, Outcome
from fortran_backend.ir.processor import Processor
from fortran_backend.ir.program import Data, Module

if TYPE_CHECKING:
    from fortran_backend.runtime.library import Library

Line = tuple[str, Position | None]
"""A line of assembly, with the position of the source that it was made from."""
_Program = TypeVar("_Program")


class Target(Protocol):
    """Reading a description loads no back end."""

    @property
    def name(self) -> str: ...

    @property
    def system_files(self) -> tuple[str, ...]:
        """Which of those in `runtime/systems/` its library has."""

    @property
    def processor(self) -> Processor:
        """All that the optimiser knows of it."""

    @property
    def needs_stack_checks(self) -> bool:
        """Whether a program must find out for itself that the stack is exhausted."""

    @property
    def back_end(self) -> BackEnd[Any]: ...


class Linking(NamedTuple):
    optimise: bool
    verify: bool
    progress: Progress
    diagnostics: Diagnostics
    debug_folder: str | None = None
    """Where the sources' names start from, if the program is to carry what a debugger needs."""


class LibraryCode(NamedTuple):
    references: dict[str, list[str]]
    """The routines and data that each routine names."""
    code: Any
    """In a form of the back end's own, made of what `marshal` can hold."""


class BackEnd(Protocol[_Program]):
    @property
    def title(self) -> str:
        """Of the machine."""

    @property
    def text_suffix(self) -> str: ...

    def compile_library(self, module: Module) -> LibraryCode: ...

    def link(self, module: Module, library: Library, linking: Linking) -> _Program:
        """Uses up a module that `link.complete` has seen."""

    def objects(self, program: _Program) -> Iterable[Data]: ...

    def text(self, program: _Program, file_name: str) -> Iterator[Line]: ...

    def executable(self, program: _Program) -> bytes: ...

    def load(self, file: bytes) -> bytes:
        """An executable that was written earlier, made ready to run. It may raise `Unloadable`."""

    def run(self, executable: bytes, invocation: Invocation) -> Outcome:
        """In this process. It may raise `Unavailable`."""
