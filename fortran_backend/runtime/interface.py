"""The numbers that the run-time library and the Python code around it must agree on.

Python imports them. In the library's sources each name of `CONSTANTS` is a named constant, with no
declaration.
"""

from enum import IntEnum, IntFlag, auto

from fortran_backend.host import CLOSED_PIPE_STATUS

ERROR_UNIT = 0
INPUT_UNIT = 5
OUTPUT_UNIT = 6

ERROR_STATUS = 2
"""The exit status after a run-time error."""

UNCHECKED_FRAME = 4096
"""STACK_SIZE keeps this many bytes back, so a stack check need not count a frame no larger."""

NO_CLOSER = 0
"""For TAKE_REAL, when only a blank ends the number."""


class Halt(IntEnum):
    """What a STOP or a PAUSE shows."""

    NOTHING = 0
    NUMBER = auto()
    MESSAGE = auto()


class Handling(IntFlag):
    """What a statement wants done about its errors; given to BEGIN_IO."""

    CATCH_ERRORS = auto()
    CATCH_END = auto()
    CATCH_EOR = auto()


AT_END = -1
END_OF_RECORD = -2
"""With AT_END, the statuses that are not errors."""


class Mode(IntFlag):
    """Of a READ or a WRITE."""

    WRITING = auto()
    FORMATTED = auto()


class Option(IntEnum):
    """The CHARACTER specifiers of OPEN, CLOSE, READ and WRITE."""

    FILE = auto()
    STATUS = auto()
    ACCESS = auto()
    FORM = auto()
    BLANK = auto()
    POSITION = auto()
    ACTION = auto()
    CONVERT = auto()
    DELIM = auto()
    PAD = auto()
    CARRIAGECONTROL = auto()
    DISPOSE = auto()
    RECORDTYPE = auto()
    SHARE = auto()
    ADVANCE = auto()


class NumberInquiry(IntEnum):
    """The LOGICAL and INTEGER specifiers of INQUIRE."""

    EXIST = auto()
    OPENED = auto()
    NAMED = auto()
    NUMBER = auto()
    RECL = auto()
    NEXTREC = auto()


class TextInquiry(IntEnum):
    """The CHARACTER specifiers of INQUIRE. The library has a table from ACCESS to BLANK."""

    NAME = auto()
    ACCESS = auto()
    SEQUENTIAL = auto()
    DIRECT = auto()
    FORM = auto()
    FORMATTED = auto()
    UNFORMATTED = auto()
    BLANK = auto()


class ModeInquiry(IntEnum):
    """The CHARACTER specifiers of INQUIRE that came after FORTRAN 77."""

    ACTION = auto()
    READ = auto()
    WRITE = auto()
    READWRITE = auto()
    POSITION = auto()
    STREAM = auto()
    DELIM = auto()
    PAD = auto()
    CONVERT = auto()
    CARRIAGECONTROL = auto()


class MemberType(IntEnum):
    """The types of the members of a NAMELIST group."""

    INTEGER = auto()
    LOGICAL = auto()
    REAL = auto()
    COMPLEX = auto()
    CHARACTER = auto()


MAX_RANK = 7
"""The most dimensions of an array, and so of a member of a NAMELIST group."""


class Entry(IntEnum):
    """The offsets of the words in an entry of a format's table, and its size."""

    CODE = 0
    REPEAT = 4
    WIDTH = 8
    DIGITS = 12
    EXPONENT = 16
    SIZE = 20


ABSENT = -1
"""In an entry, a number that the descriptor leaves out."""
MAX_GROUP_DEPTH = 30
MAX_FORMAT_NUMBER = 99_999_999
UNLIMITED = 2**31 - 1
"""The repeat count of a group `*( )`."""


class Control(IntEnum):
    """The codes of the entries that take no item."""

    TEXT = auto()
    OPEN = auto()
    CLOSE = auto()
    END = auto()
    SLASH = auto()
    COLON = auto()
    DOLLAR = auto()
    X = auto()
    T = auto()
    TL = auto()
    P = auto()
    S = auto()
    B = auto()


class Edit(IntEnum):
    """The codes of the entries that edit an item, which come after those of `Control`.

    Both sides test ranges: B to Z show bits, F to G are for reals, and those before L may have
    digits.
    """

    I = len(Control) + 1  # noqa: E741
    B = auto()
    O = auto()  # noqa: E741
    Z = auto()
    F = auto()
    E = auto()
    D = auto()
    ES = auto()
    EN = auto()
    G = auto()
    L = auto()
    A = auto()
    Q = auto()


class BufferPair(IntEnum):
    """The offsets in the two words that describe a growing buffer, and their size."""

    BUFFER = 0
    ROOM = 4
    SIZE = 8


class Cell(IntEnum):
    """The offsets in a list's cell. Its size is a multiple of `GRAIN`."""

    NEXT = 0
    CONTENT = 4
    GRAIN = 4


class Made(IntEnum):
    """What a floating operation has made, that none of its operands was. The NaNs come last."""

    NOTHING = 0
    INFINITY = auto()
    NAN = auto()
    NAN_OF_INFINITY = auto()


class Shadow(IntFlag):
    """The marks in a byte of shadow, for `--check-all`. All but the first forbid a change."""

    SET = auto()
    CONSTANT = auto()
    HELD = auto()
    SHARED = auto()


class Claim(IntEnum):
    """The offsets in the record of the shadow that a dummy stands for, and its size."""

    START = 0
    END = 4
    IS_FIXED = 8
    SIZE = 12


class LinuxCall(IntEnum):
    """The o32 system calls that the library makes, and so `--run` serves."""

    EXIT = 4001
    READ = 4003
    WRITE = 4004
    OPEN = 4005
    CLOSE = 4006
    UNLINK = 4010
    SEEK = 4019
    PROCESS = 4020
    ACCESS = 4033
    RENAME = 4038
    BREAK = 4045
    LIMIT = 4076
    TRUNCATE = 4093
    SLEEP = 4166
    FOLDER = 4203
    STATUS = 4213
    CLOCK = 4263


class Clock(IntEnum):
    """Linux's numbers for its clocks."""

    CALENDAR = 0
    STEADY = 1
    PROCESSOR = 2


class LinuxOpen(IntEnum):
    """The flags of Linux's OPEN on MIPS; the host's may differ."""

    READ_ONLY = 0
    WRITE_ONLY = 1
    READ_WRITE = 2
    CREATE = 0x100
    EXCLUSIVE = 0x400


class LinuxStatus(IntEnum):
    """Where a file's mode is in what the call STATUS gives, and the size of it all."""

    MODE_AT = 24
    BYTES = 104


HOLDING_FILE = 2**31 - 1
"""A descriptor that only `--run` has. Reading it gives the address of a buffer for output."""
HOLDING_SEAL = 0x48454C44
"""The second word that is read is the exclusive or of this and the address."""


class Held(IntEnum):
    """The offsets in that buffer, and its size."""

    COUNT = 0
    ROOM = 4
    TEXT = 8
    SIZE = 0x10000


class WasiCall(IntEnum):
    """The functions of WASI that the library calls, by numbers of our own for SYSCALL."""

    ARGS_SIZES_GET = 9001
    ARGS_GET = auto()
    ENVIRON_SIZES_GET = auto()
    ENVIRON_GET = auto()
    CLOCK_TIME_GET = auto()
    POLL_ONEOFF = auto()
    PROC_EXIT = auto()
    FD_READ = auto()
    FD_WRITE = auto()
    FD_SEEK = auto()
    FD_CLOSE = auto()
    FD_FILESTAT_SET_SIZE = auto()
    FD_PRESTAT_GET = auto()
    FD_PRESTAT_DIR_NAME = auto()
    PATH_OPEN = auto()
    PATH_FILESTAT_GET = auto()
    PATH_UNLINK_FILE = auto()
    PATH_RENAME = auto()


class WasmCall(IntEnum):
    """The other numbers that SYSCALL takes on WebAssembly."""

    GROW = 9101
    """Adds pages to the memory, and gives how many it had."""
    HOST = auto()
    """Offers a call of Linux, with its three arguments, to the host."""


WASM_DECLINED = -(2**31)
"""What a host that does not serve such calls answers."""
WASM_PAGE = 0x10000
WASM_STACK_BOTTOM = 0x10000
WASM_STACK_MARGIN = 0x20000
"""What STACK_SIZE keeps back, for the frames that no check counts."""


def _prefixed(prefix: str, group: type[IntEnum | IntFlag]) -> dict[str, int]:
    return {prefix + name: int(member) for name, member in group.__members__.items()}


CONSTANTS: dict[str, int] = {
    "ERROR_UNIT": ERROR_UNIT,
    "INPUT_UNIT": INPUT_UNIT,
    "OUTPUT_UNIT": OUTPUT_UNIT,
    "ERROR_STATUS": ERROR_STATUS,
    "UNCHECKED_FRAME": UNCHECKED_FRAME,
    "NO_CLOSER": NO_CLOSER,
    "OPTION_COUNT": len(Option),
    "AT_END": AT_END,
    "END_OF_RECORD": END_OF_RECORD,
    "MAX_RANK": MAX_RANK,
    "ABSENT": ABSENT,
    "MAX_GROUP_DEPTH": MAX_GROUP_DEPTH,
    "MAX_FORMAT_NUMBER": MAX_FORMAT_NUMBER,
    "UNLIMITED": UNLIMITED,
    "HOLDING_FILE": HOLDING_FILE,
    "HOLDING_SEAL": HOLDING_SEAL,
    **_prefixed("HELD_", Held),
    "WASM_DECLINED": WASM_DECLINED,
    "WASM_STACK_MARGIN": WASM_STACK_MARGIN,
    "CLOSED_PIPE_STATUS": CLOSED_PIPE_STATUS,
    "WASM_PAGE": WASM_PAGE,
    "WASM_STACK_BOTTOM": WASM_STACK_BOTTOM,
    **_prefixed("HALT_", Halt),
    **_prefixed("", Handling),
    **_prefixed("MODE_", Mode),
    **_prefixed("O_", Option),
    **_prefixed("ASK_", NumberInquiry),
    **_prefixed("ASK_", TextInquiry),
    **_prefixed("ASK_", ModeInquiry),
    **_prefixed("OF_", MemberType),
    **_prefixed("F_", Entry),
    **_prefixed("DO_", Control),
    **_prefixed("AS_", Edit),
    **_prefixed("PAIR_", BufferPair),
    **_prefixed("CELL_", Cell),
    **_prefixed("MADE_", Made),
    **_prefixed("SHADOW_", Shadow),
    **_prefixed("CLAIM_", Claim),
    **_prefixed("LINUX_", LinuxCall),
    **_prefixed("LINUX_", LinuxOpen),
    **_prefixed("LINUX_STATUS_", LinuxStatus),
    **_prefixed("CLOCK_", Clock),
    **_prefixed("WASI_", WasiCall),
    **_prefixed("WASM_", WasmCall),
}
