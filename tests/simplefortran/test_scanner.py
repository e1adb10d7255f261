"""The lexical forms that the definition accepts and rejects."""

import pytest

from cards.decoding import decode
from cards.diagnostics import Diagnostics
from course_languages import scanning
from course_languages.simplefortran.lexicon import LEXICON
from course_languages.tokens import CHARACTER, INTEGER, LIST_FUNCTION, LOGICAL, NAME, REAL, STRING
from tests import harness

ACCEPTED = {
    NAME: {
        "a100version2": "a100version2",
        "a100_Version2_": "a100_version2_",
        "XB7": "xb7",
        "CARD": "card",
        "CDAR": "cdar",
    },
    LIST_FUNCTION: {"CAR": "car", "CDR": "cdr", "CADDR": "caddr"},
    INTEGER: {"0": 0, "180": 180, "0X9F0": 2544, "0o67": 55, "0b1001": 9, "1001": 1001},
    REAL: {
        "180e-2": 1.8,
        ".5": 0.5,
        "180.100": 180.1,
        "7.": 7,
        "0xa.": 10,
        "0B1.0010": 1.125,
        "0O3.72": 3 + 58 / 64,
        "0X0.00B9CF": 0xB9CF / 16**6,
    },
    LOGICAL: {".TRUE.": True, ".false.": False},
    CHARACTER: {
        "'a'": "a",
        "'$'": "$",
        "' '": " ",
        "'''": "'",
        r"'\n'": "\n",
        "'\\'": "\\",
    },
    STRING: {
        '""': "",
        '"CHARACTER +"': "CHARACTER +",
        r'"END WITH \" \q $"': 'END WITH " q $',
        '"A \\\\ AND \\\nMORE\\n"': "A \\ AND MORE\n",
    },
}


def tokens(text):
    return scanning.scan(decode("t.sf", text.encode()), Diagnostics(), LEXICON)[:-1]


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [(kind, *form) for kind, forms in ACCEPTED.items() for form in forms.items()],
)
def test_accepted(kind, text, value):
    (token,) = tokens(text)
    assert (token.kind, token.value) == (kind, pytest.approx(value))


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("100version2", "neither a number nor a name"),
        ("a100_version2", "write a100_version2_"),
        ("_a100_version2", "begins with a letter"),
        ("a100__version2_", "write a100_version2_"),
        ("0180", "write 180"),
        ("0X0", "write 0"),
        ("00B10", "neither a number nor a name"),
        ("0XG8A", "digit"),
        ("0O59", "digit"),
        ("0B301", "digit"),
        ("180E-2.2", "neither a number nor a name"),
        (".e-2", "unexpected"),
        (".5.", "neither a number nor a name"),
        (".5G-2", "neither a number nor a name"),
        ("7.0", "write 7."),
        ("05.2E-05", "write 5.2e-5"),
        ("0B01.1", "write 0B1.1"),
        ("4294967296", "integer"),
        ("1e39", "real"),
        ("'ac'", "one printable"),
        (r"'\p'", "one printable"),
        (r"'\\'", "one printable"),
        ('"open', "not closed"),
    ],
)
def test_rejected(text, complaint):
    first = harness.diagnose(f"write {text}\nend\n", "t.sf")[0]
    assert first.startswith("1:7: error: ")
    assert complaint in first


@pytest.mark.parametrize(
    "parts", ["a100 - - version2", "0xBE - 2", "x .gt. 0. .and. 1 .lt. y", "2 ** 3"]
)
def test_forms_that_are_several_tokens(parts):
    assert [token.text for token in tokens(parts.replace(" ", "") + " $ note")] == parts.split()
