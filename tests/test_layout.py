"""Each package imports only from those before it."""

import ast

import pytest

from tests.harness import ROOT

ORDER = ["cards", "sdf", "fortran_backend", "restructure", "course_languages", "sdfc"]


def imports(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)


@pytest.mark.parametrize("package", ORDER)
def test_packages(package):
    later = ORDER[ORDER.index(package) + 1 :]
    assert [name for name in imports(package) if name.split(".")[0] in later] == []


@pytest.mark.parametrize(
    ("part", "strangers"),
    [
        ("ir", ("f77", "opt")),
        ("flow", ("f77", "opt")),
        ("f77", ("opt",)),
        ("opt", ("f77",)),
        ("mips", ("f77", "opt", "wasm")),
        ("wasm", ("f77", "opt", "mips")),
    ],
)
def test_front_and_back_ends_meet_only_in_the_ir(part, strangers):
    forbidden = tuple(f"fortran_backend.{name}." for name in strangers)
    assert [name for name in imports(f"fortran_backend/{part}") if name.startswith(forbidden)] == []


@pytest.mark.parametrize(
    "folder",
    [
        *(f"fortran_backend/{part}" for part in ("ir", "flow", "f77", "checking", "opt")),
        *("fortran_backend/hosting", "restructure", "course_languages"),
    ],
)
def test_no_front_end_pass_or_checker_knows_a_back_end(folder):
    forbidden = tuple(f"fortran_backend.{name}" for name in ("mips", "wasm", "targets"))
    assert [name for name in imports(folder) if name.startswith(forbidden)] == []
