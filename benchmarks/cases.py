"""The programs in a folder, each with what it needs to be built and run."""

import re
import shlex
import shutil
from pathlib import Path
from typing import NamedTuple

SUFFIXES = (".f", ".for", ".ftn", ".f77")
_INCLUDE = re.compile(r"""^#?[ \t]*include *['"<]([^'">]+)""", re.IGNORECASE | re.MULTILINE)


class Case(NamedTuple):
    path: Path
    """A source file, or a folder."""
    sources: list[str]
    """As they are named from the scratch folder."""
    given: bytes
    flags: list[str]
    gfortran_flags: list[str]
    arguments: list[str]

    def fill(self, scratch: Path) -> None:
        if self.path.is_dir():
            # The copies can be written, even if the originals cannot.
            shutil.copytree(self.path, scratch, copy_function=shutil.copyfile)
            scratch.chmod(0o700)
        else:
            scratch.mkdir()


def find_cases(folder: Path, suffixes: tuple[str, ...] = SUFFIXES) -> list[Case]:
    cases = []
    for path in sorted(folder.resolve().iterdir()):
        if path.is_dir() and (sources := _sources(path)):
            given = path / "stdin" if (path / "stdin").is_file() else path / "stdin.in"
            cases.append(_case(path, sources, given, f"{path}/"))
        elif _is_source(path, suffixes):
            cases.append(case_of_file(path))
    return cases


def case_of_file(path: Path) -> Case:
    return _case(path, [str(path)], path.with_suffix(".in"), f"{path.with_suffix('')}.")


def _case(path: Path, sources: list[str], standard_input: Path, prefix: str) -> Case:
    def words(name: str) -> list[str]:
        return shlex.split(_contents(Path(prefix + name)).decode())

    given = _contents(standard_input)
    return Case(path, sources, given, words("flags"), words("gfortran-flags"), words("args"))


def _contents(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


def _is_source(path: Path, suffixes: tuple[str, ...] = SUFFIXES) -> bool:
    return path.suffix.lower() in suffixes and path.is_file()


def _sources(folder: Path) -> list[str]:
    """Without those that are only there to be included."""
    paths = sorted(filter(_is_source, folder.iterdir()))
    included = {name for path in paths for name in _INCLUDE.findall(path.read_text("latin-1"))}
    return [path.name for path in paths if path.name not in included]
