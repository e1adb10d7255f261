"""The assembly as something to read: its length, its comments, and its strings."""

import re

import pytest

from cards.decoding import decode
from fortran_backend.mips.assembly import write_assembly
from fortran_backend.mips.target import LINUX, SPIM
from fortran_backend.runtime.library import load_library
from fortran_backend.runtime.summaries import summaries
from tests import harness

PASCAL = "program twice;\nvar n: integer;\nbegin\n  read(n);\n  write(2 * n)\nend.\n"
DOUBLING = {
    "t.dana": "def main\n  var n is int\n  n := readInteger()\n"
    '  writeInteger: 2 * n\n  writeString: "\\n"\n',
    "t.sp": PASCAL,
    "t.p600": PASCAL,
    "t.sf": "integer n\nread n\nwrite 2 * n\nend\n",
}


def assembly(text, name, target=SPIM):
    return write_assembly(harness.compilation(text, name, target).program(), "t.s")


@pytest.mark.parametrize("name", DOUBLING)
def test_doubling_a_number_takes_at_most_500_lines(name, tmp_path):
    (source := tmp_path / name).write_text(DOUBLING[name])
    assert harness.command("sdfc", source, "-o", path := tmp_path / "t.s").status == 0
    assert len(path.read_text().splitlines()) <= 500
    assert harness.run_spim(path, b"-21\n").stdout == "-42\n"


@pytest.mark.parametrize("name", ["t.dana", "t.sp"])
def test_a_course_program_links_no_units(name):
    folder = harness.ROOT / "examples" / {"t.dana": "dana", "t.sp": "simplepascal"}[name]
    for path in folder.glob("*" + name[1:]):
        assert "__connect_console" not in assembly(path.read_text(), name)


@pytest.mark.parametrize("target", [SPIM, LINUX], ids=["spim", "linux"])
def test_every_library_routine_says_what_it_does(target):
    said = {name: entry.summary for name, entry in load_library(target).entries.items()}
    assert len(said) > 400
    assert [name for name, text in said.items() if not re.fullmatch(r"\S+ .*\.", text)] == []


def test_a_summary_is_the_first_sentence():
    text = (
        "C        Gives 1.5 for X, Y ... Z, and\nC        no more. It is quick.\n"
        "         REAL FUNCTION SAID(X)\nC        Inside.\n         END\n         SUBROUTINE BARE\n"
    )
    assert summaries([decode("t.sdf", text.encode())]) == {
        "__said": "Gives 1.5 for X, Y ... Z, and no more.",
        "__bare": "",
    }


@pytest.mark.parametrize("target", [SPIM, LINUX], ids=["spim", "linux"])
def test_the_library_is_marked_and_its_routines_are_headed(target):
    own, library = assembly(DOUBLING["t.dana"], "far/away/t.dana", target).split("library begins")
    assert "# t.dana:3: n := readInteger()" in own
    assert re.search(r"# Start-up.*\n(main|__start):", own)
    assert re.search(r"jal\t__finish +# \w+", own)
    headings = re.findall(r"(.*)\n(__\w+):\n", library)
    assert len(headings) > 10
    assert [name for above, name in headings if not above.startswith("# ")] == []
    assert re.search(r"__typed.common.* # HAS_AHEAD", library)


@pytest.mark.parametrize("machine", ["spim", "mars", "gnu-as"])
def test_strings_are_text_that_every_assembler_reads(machine):
    pieces = [r"a", r"say \"hi\"\t# 1\n", r"\"", r"back\\n\\", r"\x01\'\x7f;,:", "long " * 40]
    program = "def main\n" + "".join(f'  writeString: "{each}"\n' for each in pieces)
    text = assembly(program, "t.dana")
    assert '.asciiz\t"a"' in text
    assert r'.asciiz	"say \"hi\"\t# 1\n"' in text
    expected = "".join(pieces).encode().decode("unicode_escape")
    assert harness.run(program, name="t.dana", machine=machine).stdout == expected
