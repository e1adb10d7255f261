"""The specifiers of OPEN, CLOSE and INQUIRE, with the numbers that the library knows them by."""

from fortran_backend.runtime.interface import NumberInquiry, Option, TextInquiry

OPTIONS = Option.__members__
INQUIRED_NUMBERS = NumberInquiry.__members__
INQUIRED_TEXTS = TextInquiry.__members__
LOGICAL_INQUIRIES = ("EXIST", "OPENED", "NAMED")


def is_answer(kind: str, name: str) -> bool:
    """Whether a statement of this kind gives this specifier's variable a value."""
    return name == "IOSTAT" or (kind == "INQUIRE" and name not in ("UNIT", "FILE", "ERR"))
