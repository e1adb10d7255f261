"""The lexical forms that the definitions accept and reject."""

import pytest

from cards.decoding import decode
from cards.diagnostics import Diagnostics
from course_languages import scanning
from course_languages.pascal.dialects import PASC600, SIMPLEPASCAL
from course_languages.pascal.lexicon import lexicon

BOTH = {
    "a100_version_2": ("name", "a100_version_2"),
    "_A100_version2": ("name", "_a100_version2"),
    "CARD": ("name", "card"),
    "CDAR": ("name", "cdar"),
    "HB7": ("name", "hb7"),
    "XB7": ("name", "xb7"),
    "BeGiN": ("begin", 0),
    "0": ("integer constant", 0),
    "180": ("integer constant", 180),
    "1100": ("integer constant", 1100),
    "0B1001": ("integer constant", 9),
    "0b1001": ("integer constant", 9),
    "180E-2": ("real constant", pytest.approx(1.8)),
    ".5": ("real constant", 0.5),
    ".0": ("real constant", 0),
    "180.100": ("real constant", pytest.approx(180.1)),
    "7.0": ("real constant", 7),
    "1e0": ("real constant", 1),
    "0B1.1001": ("real constant", 1 + 9 / 16),
    "TRUE": ("logical constant", True),
    "false": ("logical constant", False),
    **{f"'{each}'": ("character constant", each) for each in "a$ '\\"},
    r"'\n'": ("character constant", "\n"),
    '"CHARACTER +"': ("string constant", "CHARACTER +"),
    '""': ("string constant", ""),
    r'"a \" \\ \q {b}\f\t\r\b\v\n"': ("string constant", 'a " \\ q {b}\f\t\r\b\v\n'),
    '"one \\\nline"': ("string constant", "one line"),
    "{ a { comment\n} x": ("name", "x"),
}
ACCEPTED = {
    "SimplePascal": {
        "a100__version_2": ("name", "a100__version_2"),
        "_a100__version2": ("name", "_a100__version2"),
        **{word: ("name", word) for word in ("list", "string", "length", "new", "car")},
        "0H9F0": ("integer constant", 0x9F0),
        "0HFFFFFFFF": ("integer constant", -1),
        "0HA.9": ("real constant", 10 + 9 / 16),
        "0H.00B9CF": ("real constant", 0xB9CF / 16**6),
    },
    "PASC600": {
        **{word: ("list function", word.lower()) for word in ("CAR", "CDR", "CADDR")},
        **{word: (word, 0) for word in ("list", "string", "length", "new")},
        "0X9F0": ("integer constant", 0x9F0),
        "0O67": ("integer constant", 0o67),
        "0xA.9": ("real constant", 10 + 9 / 16),
        "0X.00B9CF": ("real constant", 0xB9CF / 16**6),
        "0O3.72": ("real constant", 3 + 58 / 64),
    },
}
NEITHER = {
    "100__version_2": "neither a number nor a name",
    "a100_version2_": "write a100_version2",
    "a100__version2_": "cannot end in _",
    "_a100_version2_": "cannot end in _",
    "_100__version_2": "begins with a letter",
    "__a": "begins with a letter",
    "0180": "write 180",
    "0B010": "write 0B10",
    "180E-2.2": "neither a number nor a name",
    "180E": "neither a number nor a name",
    "5.": "write 5.0",
    "5.e3": "write 5.0e3",
    "7.00": "write 7.0",
    ".5G-2": "neither a number nor a name",
    "05.2E-05": "write 5.2e-5",
    "2147483648": "does not fit",
    "1e39": "too large",
    "'ac'": "double quotes",
    r"'\p'": "one printable",
    r"'\\'": "one printable",
    r"'\'\'": "unexpected",
    '"open': "not closed",
    "{ open": "not closed",
    "(* old *)": "between { and }",
    "?": "unexpected character '?'",
}
REJECTED = {
    "SimplePascal": {
        "0H0": "write 0",
        "0HG8A": "'g' is not a digit in base 16",
        "0X1F": "the prefix 0X belongs to PASC600, not to SimplePascal",
        "0o7": "the prefix 0O belongs to PASC600",
    },
    "PASC600": {
        "0X0": "write 0",
        "0o59": "'9' is not a digit in base 8",
        "0XG8A": "'g' is not a digit in base 16",
        "0H1F": "the prefix 0H belongs to SimplePascal, not to PASC600",
        "a100__version_2": "belongs to SimplePascal, not to PASC600: write a100_version_2",
    },
}


def forms(shared, own):
    rows = [(d, *row) for d in (SIMPLEPASCAL, PASC600) for row in (shared | own[d.name]).items()]
    return pytest.mark.parametrize(("dialect", "text", "expected"), rows)


def scan(text, dialect):
    diagnostics = Diagnostics()
    tokens = scanning.scan(decode("t", text.encode()), diagnostics, lexicon(dialect))
    return tokens[:-1], [each.text for each in diagnostics.found]


@forms(BOTH, ACCEPTED)
def test_accepted(dialect, text, expected):
    (token,), errors = scan(text, dialect)
    assert ((token.kind, token.value), errors) == (expected, [])


@forms(NEITHER, REJECTED)
def test_rejected(dialect, text, expected):
    assert expected in scan(text, dialect)[1][0]


@forms(
    {
        "a100--version-2": "a100 - - version - 2",
        ".E-2": ". E - 2",
        "1..5": "1 .. 5",
        "0B1..0B11": "0B1 .. 0B11",
        "a[1].x:=1end.": "a [ 1 ] . x := 1 end .",
        "a<>b<=c>=d": "a <> b <= c >= d",
    },
    {"SimplePascal": {"0HBE-2": "0HBE - 2"}, "PASC600": {"0xBE-2": "0xBE - 2"}},
)
def test_not_one_token(dialect, text, expected):
    tokens, errors = scan(text, dialect)
    assert ([token.text for token in tokens], errors) == (expected.split(), [])
