"""Every language's programs, and their input, as people really save them."""

import re

import pytest

from tests import harness

# Each reads a number and prints it doubled, and then TEXT; COMMENT is in a comment.
PROGRAMS = {
    "t.sdf": """COMMENT
      *MAIN M
         READ *, N
C        COMMENT
         *IF (N .GT. 0) *THEN
            PRINT '(I2, A)', 2*N,
     +         'TEXT'
         *END
         END
      *END
""",
    "t.f": """C     COMMENT
      READ *, N
      IF (N .GT. 0) PRINT 10, 2*N,
     1   'TEXT' ! COMMENT
   10 FORMAT (I2, A)
      END
""",
    "t.sf": """$ COMMENT
INTEGER N
READ N
        WRITE 2*N, "\\
TEXT"
END
""",
    **dict.fromkeys(
        ("t.sp", "t.p600"),
        """PROGRAM T; { COMMENT }
VAR N: INTEGER;
BEGIN
        READ(N);
        WRITE(2*N, "TEXT")
END.
""",
    ),
    "t.dana": """# COMMENT
def main
        var n is int (* COMMENT *)
        n := readInteger()
        if n > 0:
                writeInteger: 2*n
        writeString: "TEXT\\n"
""",
}
ON_CARDS = ("t.sdf", "t.f")
every_language = pytest.mark.parametrize("name", PROGRAMS)

SAVED = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16BE": lambda text: f"\ufeff{text}".encode("utf-16-be"),
    "no final newline": lambda text: text.rstrip("\n").encode(),
    "Ctrl-Z": lambda text: f"{text}\x1a".encode(),
    "Ctrl-Z and no newline": lambda text: f"{text.rstrip()}\x1a".encode(),
    "form feeds": lambda text: f"\f{text}\f\n".replace("\n", "\n\f", 1).encode(),
    "tabs": lambda text: re.sub(r"(?m)^(?: {8}| {6}(?!\*))", "\t", text).encode(),
    "trailing blanks": lambda text: text.replace("\n", "  \t\n").encode(),
}
WORDS = {"cp1251": "Дубна", "koi8-r": "Дубна", "cp1253": "Αθήνα", "latin-1": "Zürich"}


def output(name, program, given=b"21\n", **how):
    result = harness.run(program, given, name=name, **how)
    assert (result.status, result.stderr) == (0, "")
    return harness.as_bytes(result.stdout)


@every_language
@pytest.mark.parametrize("form", SAVED)
def test_program(name, form):
    assert output(name, SAVED[form](PROGRAMS[name])) == b"42TEXT\n"


@every_language
@harness.emulator_and_spim
@pytest.mark.parametrize("form", SAVED)
def test_input(name, form, machine):
    given = SAVED[form]("        21\n")
    assert output(name, PROGRAMS[name], given, machine=machine) == b"42TEXT\n"


@pytest.mark.parametrize("name", [name for name in PROGRAMS if name != "t.dana"])
def test_lower_case(name):
    assert output(name, PROGRAMS[name].lower()) == b"42text\n"


@pytest.mark.parametrize("name", ON_CARDS)
def test_sequence_numbers(name):
    lines = PROGRAMS[name].splitlines()
    text = "".join(f"{line:72}DECK{10 * number:04}\n" for number, line in enumerate(lines, 1))
    assert output(name, text) == b"42TEXT\n"


@every_language
@pytest.mark.parametrize("encoding", [*WORDS, "utf-8"])
def test_foreign_bytes_pass_through(name, encoding):
    word = WORDS.get(encoding, "Дубна €")
    text = PROGRAMS[name].replace("COMMENT", word).replace("TEXT", word)
    assert output(name, text.encode(encoding)) == f"42{word}\n".encode(encoding)


@every_language
@pytest.mark.parametrize(
    ("pattern", "wrong", "encoding", "named"),
    [
        (r" (?=2\*)", "\xa0", "utf-8", "U+00A0 NO-BREAK SPACE"),
        (r" (?=2\*)|(?<=\()(?=2\*)", "\xa0", "latin-1", "byte 0xA0 (NO-BREAK SPACE in CP1251"),
        ("['\"](?=TEXT|\\\\)", "“", "utf-8", "U+201C LEFT DOUBLE QUOTATION MARK"),
        ("(?<=R)E(?=AD)|(?<=d)e(?=f)", "Е", "utf-8", "U+0415 CYRILLIC CAPITAL LETTER IE"),
        ("(?<=R)E(?=AD)|(?<=d)e(?=f)", "Ε", "utf-8", "U+0395 GREEK CAPITAL LETTER EPSILON"),
        ("(?<=R)E(?=AD)|(?<=d)e(?=f)", "Е", "koi8-r", "CYRILLIC CAPITAL LETTER IE in KOI8-R"),
    ],
)
def test_a_character_that_deceives_is_named(name, pattern, wrong, encoding, named):
    text = PROGRAMS[name].replace("(2*", "( 2*")
    before = text[: re.search(pattern, text).start()].split("\n")
    first = harness.diagnose(re.sub(pattern, wrong, text, count=1).encode(encoding), name)[0]
    assert first.startswith(f"{len(before)}:{len(before[-1]) + 1}: error: unexpected ")
    assert named in first


@pytest.mark.parametrize("name", ["t.sdf", "<stdin>"])
@pytest.mark.parametrize(
    ("header", "encoding", "named"),
    [
        ("      *МAIN M", "utf-8", "2:8: error: unexpected character U+041C CYRILLIC"),
        ("      *ΜΑΙΝ M", "cp1253", "2:8: error: unexpected byte 0xCC"),
        ("\xa0     *MAIN M", "utf-8", "2:1: error: unexpected character U+00A0"),
    ],
)
def test_a_deceiving_header_is_not_commentary(name, header, encoding, named):
    text = PROGRAMS["t.sdf"].replace("      *MAIN M", header).encode(encoding)
    (error,) = harness.diagnose(text, name)
    assert error.startswith(named)


@pytest.mark.parametrize("command", ["sdf3to2", "sdf2fort", "sdfc", "danac"])
@pytest.mark.parametrize(
    ("contents", "problem"),
    [(None, "this is a folder"), (b"", "is empty"), (b"\x7fELF\0\0\1" * 9, "a binary file")],
)
def test_what_is_no_program_gets_one_line(command, contents, problem, tmp_path):
    path = tmp_path / "p.dana"
    path.mkdir() if contents is None else path.write_bytes(contents)
    result = harness.command(command, "p.dana", cwd=tmp_path)
    assert (result.status, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert re.match(f"p.dana: error: .*{problem}", result.stderr)
