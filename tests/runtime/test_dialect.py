"""The library's own rules, and the page that describes them."""

import re

import pytest

from cards.decoding import decode
from cards.diagnostics import SourceError
from fortran_backend.f77 import intrinsics
from fortran_backend.ir.printer import print_module
from fortran_backend.runtime import interface
from fortran_backend.runtime.build import lower_library, source_paths
from fortran_backend.targets import TARGETS
from tests import harness

PAGE = (harness.ROOT / "docs" / "library.md").read_text()
SOURCES = sorted((harness.ROOT / "fortran_backend" / "runtime").rglob("*.sdf"))
EXAMPLE = re.search(r"```\n(.*?)```", PAGE, re.S)[1]

ROUTINES = """\
      *MAIN SAMPLE
         FUNCTION TOTAL(FIRST, WHICH)
         IMPLICIT INTEGER (A-Z)
         PARAMETER (STEP = 4)
         COMMON /TALLY/ CALLS
         VALUE FIRST, WHICH
         INTEGER SO_FAR
         WORD(FIRST) = 0
         SO_FAR = WORD(FIRST + STEP)
         CALLS = CALLS + 1
         *SELECT /WHICH/ O_FILE, O_STATUS
         *CASE O_FILE
            CALL CLEAR(SO_FAR)
         *END
         TOTAL = SO_FAR + ERROR_STATUS
         END
         SUBROUTINE CLEAR(N)
         N = 0
         END
      *END
"""

MISTAKES = [
    ("SO_FAR = W", "SOFAR = W", "9:10", "SOFAR is not declared"),
    ("= SO_FAR +", "= SO_FRA +", "15:18", "SO_FRA is not declared"),
    ("CLEAR(SO_FAR)", "CLEAR(SOFAR)", "13:24", "SOFAR is not declared"),
    ("CALLS = CALLS", "CALS = CALS", "10:10", "CALS is not declared"),
    ("+ STEP", "+ STPE", "9:32", "STPE is not declared"),
    ("TOTAL = ", "TOTL = ", "15:10", "TOTL is not declared"),
    ("ERROR_STATUS", "ERROR_STATE", "15:27", "ERROR_STATE is not declared"),
    ("VALUE FIRST", "VALUE FRIST", "6:16", "FRIST is not a dummy"),
    ("INTEGER SO_FAR", "INTEGER SO_FAR, FRIST", "7:26", "FRIST is declared, but never used"),
    ("WORD(FIRST) =", "WROD(FIRST) =", "8:10", "WROD is not an array or a view"),
    ("WORD(FIRST +", "WROD(FIRST +", "9:19", "the procedure WROD is not defined"),
    ("CALL CLEAR", "CALL CLAER", "13:18", "the procedure CLAER is not defined"),
    ("INTEGER SO_FAR", "INTEGER SO_FAR, ABSENT", "7:26", "ABSENT is a shared number"),
    ("CALLS = CALLS", "ABSENT = CALLS", "10:10", "expected a variable"),
    ("O_FILE, O_STATUS", "O_FILE, O_ACCESS", "11:34", "O_ACCESS is not the shared name of 2"),
    ("O_FILE, O_STATUS", "O_FILE, O_STATSU", "11:34", "O_STATSU is not the shared name of 2"),
]


def lower(text):
    return lower_library([decode("t.sdf", text.encode())])


def first_column(heading):
    section = PAGE.split(f"## {heading}\n")[1].split("\n## ")[0]
    cells = re.findall(r"(?m)^\| (`.*?) \|", section)
    return {name for cell in cells for name in re.findall(r"`(\w+)", cell)}


def test_routines_that_keep_the_rules_compile():
    assert set(lower(ROUTINES).functions) == {"__total", "__clear"}


@pytest.mark.parametrize(("right", "wrong", "place", "complaint"), MISTAKES)
def test_a_misspelt_name_is_an_error(right, wrong, place, complaint):
    assert ROUTINES.count(right) == 1
    with pytest.raises(SourceError) as raised:
        lower(ROUTINES.replace(right, wrong))
    assert f"t.sdf:{place}: error: {complaint}" in str(raised.value)


def test_a_shared_number_is_the_one_in_python(monkeypatch):
    monkeypatch.setitem(interface.CONSTANTS, "ERROR_STATUS", 12345)
    assert "12345" in print_module(lower(ROUTINES))


def test_a_program_has_neither_the_names_nor_the_rules():
    text = harness.cards("MODE_WRITING = 7", "WORD = 1", "PRINT '(I1)', MODE_WRITING", "END")
    assert harness.run(text) == (0, "7\n", "")


def test_the_page_lists_every_intrinsic_and_view():
    assert first_column("Intrinsics") == set(intrinsics.SYSTEM)
    assert first_column("Views of memory") == set(intrinsics.MEMORY_VIEWS)


def test_the_page_lists_what_a_system_supplies():
    def defined(text):
        return set(re.findall(r"(?m)^ {9}[A-Z ]*(?:FUNCTION|SUBROUTINE) (\w+)", text))

    common = " ".join(path.read_text() for path in SOURCES if path.parent.name != "systems")
    called = set(re.findall(r"(\w+)\(", common)) | {"STACK_SIZE", "PROCESSOR_TIME"}
    for target in TARGETS.values():
        own = [path for path in source_paths(target) if path.parent.name == "systems"]
        text = "".join(path.read_text() for path in own)
        assert defined(text) & called == first_column("System files") - set(TARGETS)


def test_the_pages_example_compiles():
    assert list(lower(EXAMPLE).functions) == ["__count_blanks"]
