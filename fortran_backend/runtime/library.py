"""The compiled library, and its cache.

It is compiled once for each target and kept in the user's cache folder, under a hash of its
sources and of the compiler's. If that folder cannot be written, it is compiled on every run.
"""

import contextlib
import functools
import hashlib
import marshal
import os
import sys
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from fortran_backend.backend import Target
from fortran_backend.ir.program import Data

_ROOT = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
_COMPILER_PACKAGES = ("cards", "sdf", "fortran_backend")
_KEPT_FILES = 12


class Entry(NamedTuple):
    """One routine, in plain values that `marshal` can hold."""

    signature: str
    behaviour: tuple[Any, ...]
    references: list[str]
    summary: str


class Library:
    def __init__(self, entries: dict[str, Entry], data: dict[str, Data], code: Any) -> None:
        self.entries = entries
        self.data = data
        self.code = code
        """What the target's back end made of the routines."""

    def needed_by(self, names: Iterable[str]) -> tuple[list[str], list[Data]]:
        """The routines and data that these routines lead to, in the library's order."""
        pending = list(names)
        reached = set(pending)
        while pending:
            entry = self.entries.get(pending.pop())
            found = set(entry.references if entry else ()) - reached
            pending += found
            reached |= found
        routines = [name for name in self.entries if name in reached]
        return routines, [data for name, data in self.data.items() if name in reached]

    def to_bytes(self) -> bytes:
        entries = {name: tuple(entry) for name, entry in self.entries.items()}
        data = [
            (d.name, d.size, d.alignment, d.contents, d.is_constant) for d in self.data.values()
        ]
        members = {name: each.members for name, each in self.data.items()}
        body = marshal.dumps((entries, data, members, self.code))
        return hashlib.sha256(body).digest() + body


def _from_bytes(content: bytes) -> Library | None:
    digest_size = hashlib.sha256().digest_size
    body = content[digest_size:]
    if hashlib.sha256(body).digest() != content[:digest_size]:
        return None
    entries, data, members, code = marshal.loads(body)
    objects = {fields[0]: Data(*fields) for fields in data}
    for name, each in objects.items():
        each.members = members[name]
    return Library({name: Entry(*entry) for name, entry in entries.items()}, objects, code)


_loaded: dict[Target, Library] = {}


def load_library(target: Target, before_compiling: Callable[[], None] | None = None) -> Library:
    if target not in _loaded:
        path = os.path.join(_cache_folder(), f"runtime-{target.name}-{_content_key()}")
        library = None
        with contextlib.suppress(OSError), open(path, "rb") as file:
            library = _from_bytes(file.read())
        if library is None:
            from fortran_backend.runtime.build import build_library  # The whole compiler.

            if before_compiling:
                before_compiling()
            library = build_library(target)
            with contextlib.suppress(OSError):
                _keep(path, library.to_bytes())
        _loaded[target] = library
    return _loaded[target]


def _cache_folder() -> str:
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return os.environ.get("SDFC_CACHE") or os.path.join(home, "sdfc")


@functools.cache
def _content_key() -> str:
    digest = hashlib.sha256(sys.version.encode())
    for package in _COMPILER_PACKAGES:
        for folder, inner, names in os.walk(os.path.join(_ROOT, package)):
            inner[:] = sorted(name for name in inner if name != "__pycache__")
            for name in sorted(names):
                if name.endswith((".py", ".sdf")):
                    with open(os.path.join(folder, name), "rb") as file:
                        digest.update(file.read())
    return digest.hexdigest()[:24]


def _keep(name: str, content: bytes) -> None:
    """Write by renaming, so that a concurrent run sees all of the file or none."""
    from pathlib import Path  # Slow to import, so the usual run does without it.

    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"draft-{os.getpid()}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    by_age = sorted(path.parent.glob("runtime-*"), key=lambda each: each.stat().st_mtime)
    for stale in by_age[:-_KEPT_FILES]:
        stale.unlink(missing_ok=True)
