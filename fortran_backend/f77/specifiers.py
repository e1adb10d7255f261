"""The specifiers of OPEN, CLOSE and INQUIRE, with the numbers that the library knows them by."""

from fortran_backend.runtime.interface import NumberInquiry, Option, TextInquiry

OPTIONS = Option.__members__
INQUIRED_NUMBERS = NumberInquiry.__members__
INQUIRED_TEXTS = TextInquiry.__members__
LOGICAL_INQUIRIES = ("EXIST", "OPENED", "NAMED")
