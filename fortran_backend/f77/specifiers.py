"""The specifiers of input and output statements: who has which, and of what type."""

from fortran_backend.runtime.interface import ModeInquiry, NumberInquiry, Option, TextInquiry

OPTIONS = Option.__members__
INQUIRED_NUMBERS = NumberInquiry.__members__
INQUIRED_TEXTS = TextInquiry.__members__
INQUIRED_MODES = ModeInquiry.__members__
INQUIRED_PLACES = ("SIZE", "POS")

JUMPS = ("ERR", "END", "EOR")
FLAGS = ("READONLY", "SHARED", "NOSHARED")
"""DEC's specifiers without a value; the parser gives them .TRUE."""
BUFFER_LENGTH = "length"
"""The first operand of ENCODE or DECODE, under a name that no program can spell."""

OPEN_MODES = ("CONVERT", "DELIM", "PAD", "CARRIAGECONTROL", "DISPOSE", "RECORDTYPE", "SHARE")
TRANSFER_MODES = ("ADVANCE", "DELIM", "PAD", "BLANK")

_OPEN_77 = ("FILE", "STATUS", "ACCESS", "FORM", "BLANK", "RECL")
_TRANSFER = ("FMT", "NML", "REC", "POS", "ADVANCE", BUFFER_LENGTH)
_INQUIRIES = (*INQUIRED_NUMBERS, *INQUIRED_TEXTS, *INQUIRED_MODES, *INQUIRED_PLACES, "IOLENGTH")
_EVERYWHERE = ("UNIT", "ERR", "IOSTAT", "IOMSG")
_ALLOWED = {
    "READ": (*_TRANSFER, "END", "EOR", "SIZE", "PAD", "BLANK"),
    "WRITE": (*_TRANSFER, "DELIM"),
    "OPEN": (*_OPEN_77, "POSITION", "ACTION", "NEWUNIT", *OPEN_MODES, *FLAGS),
    "CLOSE": ("STATUS", "DISPOSE"),
    "INQUIRE": ("FILE", *_INQUIRIES),
}
_DEC_SPELLINGS = {
    "OPEN": {"NAME": "FILE", "TYPE": "STATUS", "DISP": "DISPOSE", "RECORDSIZE": "RECL"},
    "CLOSE": {"DISP": "DISPOSE"},
}
_LOGICAL = ("EXIST", "OPENED", "NAMED", *FLAGS)
_CHARACTER = (*OPTIONS, *INQUIRED_TEXTS, *INQUIRED_MODES, "IOMSG")


def standard_name(kind: str, name: str) -> str:
    return _DEC_SPELLINGS.get(kind, {}).get(name, name)


def is_allowed(kind: str, name: str) -> bool:
    return name in _EVERYWHERE or name in _ALLOWED.get(kind, ())


def base_type(name: str) -> str:
    if name in _LOGICAL:
        return "LOGICAL"
    return "CHARACTER" if name in _CHARACTER else "INTEGER"


def is_answer(kind: str, name: str) -> bool:
    """Whether a statement of this kind gives this specifier's variable a value."""
    if kind == "INQUIRE" and name in _INQUIRIES:
        return True
    return name in ("IOSTAT", "IOMSG", "NEWUNIT", "SIZE")
