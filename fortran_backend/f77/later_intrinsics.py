"""The intrinsic procedures of Fortran 90 and later, and those of Unix, GNU and DEC."""

from fortran_backend.f77 import types
from fortran_backend.f77.signatures import Intrinsic, elemental, system, whole

DATE = types.character(len("Www Mmm dd hh:mm:ss yyyy"))

_IN_DEGREES = "SIND COSD TAND COTAND ASIND ACOSD ATAND"
_BESSELS = "BESJ0 BESJ1 BESY0 BESY1"
_OF_ONE_REAL = f"ERF ERFC GAMMA LOG_GAMMA ASINH ACOSH ATANH COTAN {_IN_DEGREES} {_BESSELS}".split()
OF_ONE_REAL = [name.lower() for name in _OF_ONE_REAL]

_MATHEMATICS: dict[str, Intrinsic] = {
    **{name: Intrinsic(name.lower(), "rd") for name in _OF_ONE_REAL},
    **{f"D{name}": Intrinsic(name.lower(), "d") for name in _OF_ONE_REAL if name != "LOG_GAMMA"},
    **{f"BESSEL_{name[3:]}": Intrinsic(name.lower(), "rd") for name in _BESSELS.split()},
    "LGAMMA": Intrinsic("log_gamma", "rd"),
    "ALGAMA": Intrinsic("log_gamma", "r"),
    "DLGAMA": Intrinsic("log_gamma", "d"),
    "ATAN2D": elemental("atan2d", "rd", "same", "Y X"),
    "DATAN2D": elemental("atan2d", "d", "same", "Y X"),
    "HYPOT": elemental("hypot", "rd", "same", "X Y"),
    "MODULO": elemental("modulo", "ird", "same", "A P"),
    "FLOOR": elemental("floor", "rd", "i", "A [KIND]"),
    "CEILING": elemental("ceiling", "rd", "i", "A [KIND]"),
    "ISNAN": Intrinsic("isnan", "rd", "l"),
    "EXPONENT": Intrinsic("exponent", "rd", "i"),
    **{name: Intrinsic(name.lower(), "rd") for name in ("FRACTION", "SPACING", "RRSPACING")},
    "SCALE": elemental("scale", "rd", "same", "X I:i"),
    "SET_EXPONENT": elemental("set_exponent", "rd", "same", "X I:i"),
    "NEAREST": elemental("nearest", "rd", "same", "X S:rd"),
    "COMPLEX": elemental("complex", "ird", "complex", "X Y"),
    "INT8": elemental("convert", "irdcz", "wide", "A"),
    "REALPART": elemental("convert", "cz", "part", "A"),
    "IMAGPART": elemental("imaginary", "cz", "part", "Z"),
}

_TEXT_AND_DATA: dict[str, Intrinsic] = {
    "TRIM": whole("trim", "text", "STRING:s"),
    "REPEAT": whole("repeat", "text", "STRING:s NCOPIES:i"),
    "ADJUSTL": elemental("adjustl", "s", "first", "STRING"),
    "ADJUSTR": elemental("adjustr", "s", "first", "STRING"),
    "SCAN": elemental("scan", "s", "i", "STRING SET [BACK:l] [KIND]"),
    "VERIFY": elemental("verify", "s", "i", "STRING SET [BACK:l] [KIND]"),
    "LOGICAL": elemental("convert", "l", "l", "L [KIND]"),
    "MERGE": elemental("merge", "irdczls", "same", "TSOURCE FSOURCE MASK:l"),
    "TRANSFER": whole("transfer", "none", "SOURCE:*(..) MOLD:*(..) [SIZE:i]"),
    "SHIFTL": elemental("ishft", "i", "first", "I SHIFT"),
    "SHIFTR": elemental("shiftr", "i", "first", "I SHIFT"),
}

OF_A_TYPE = {
    **dict.fromkeys(("EPSILON", "TINY", "MINEXPONENT", "MAXEXPONENT"), "X:rd"),
    **dict.fromkeys(("HUGE", "RADIX", "DIGITS"), "X:ird"),
    "PRECISION": "X:rdcz",
    "RANGE": "X:irdcz",
    "KIND": "X:*",
    "BIT_SIZE": "I:i",
    "NEW_LINE": "A:s",
}
"""The inquiries that only their argument's type decides."""

_INQUIRIES: dict[str, Intrinsic] = {
    **{name: whole("type_inquiry", "none", f"{dummy}(..)") for name, dummy in OF_A_TYPE.items()},
    **{
        name: whole(name.lower(), "i", "ARRAY:*(..) [DIM:i] [KIND]")
        for name in ("SIZE", "LBOUND", "UBOUND")
    },
    "SHAPE": whole("shape", "i", "SOURCE:*(..) [KIND]"),
    "SELECTED_INT_KIND": whole("selected_int_kind", "i", "R:i"),
    "SELECTED_REAL_KIND": whole("selected_real_kind", "i", "[P:i] [R:i]"),
}

FUNCTIONS: dict[str, Intrinsic] = {
    **_MATHEMATICS,
    **_TEXT_AND_DATA,
    **_INQUIRIES,
    **dict.fromkeys(("IARGC", "COMMAND_ARGUMENT_COUNT"), system("argument_count", "", "i")),
    "ETIME": system("etime", ">VALUES:rd(2)", "r"),
    "DTIME": system("dtime", ">VALUES:rd(2)", "r"),
    "SECNDS": system("secnds", "X:rd", "r"),
    "TIME": system("time", "", "i"),
    "TIME8": system("time8", "", "wide"),
    "MCLOCK": system("mclock", "", "i"),
    "MCLOCK8": system("mclock8", "", "wide"),
    "FDATE": system("fdate", "", "date"),
    "CTIME": system("ctime", "TIME:i", "date"),
    "UNLINK": system("unlink", "PATH:s", "i"),
    "RENAME": system("rename", "PATH1:s PATH2:s", "i"),
    "ACCESS": system("access", "NAME:s MODE:s", "i"),
    "GETCWD": system("getcwd", ">C:s", "i"),
    "HOSTNM": system("hostnm", ">C:s", "i"),
    "GETPID": system("getpid", "", "i"),
    **dict.fromkeys(("RAND", "RAN"), system("rand", "[FLAG:i]", "r")),
    "IRAND": system("irand", "[FLAG:i]", "i"),
}

_ANSWER = "[>VALUE:s] [>LENGTH:i] [>STATUS:i]"

SUBROUTINES: dict[str, Intrinsic] = {
    "GETARG": system("getarg", "POS:i >VALUE:s"),
    "GET_COMMAND_ARGUMENT": system("get_command_argument", f"NUMBER:i {_ANSWER}"),
    "GET_COMMAND": system("get_command", "[>COMMAND:s] [>LENGTH:i] [>STATUS:i]"),
    "GETENV": system("getenv", "NAME:s >VALUE:s"),
    "GET_ENVIRONMENT_VARIABLE": system("getenv", f"NAME:s {_ANSWER} [TRIM_NAME:l]"),
    "GETLOG": system("getlog", ">C:s"),
    "ETIME": system("etime", ">VALUES:rd(2) >TIME:rd"),
    "DTIME": system("dtime", ">VALUES:rd(2) >TIME:rd"),
    "DATE": system("date", ">DATE:s"),
    "TIME": system("time_of_day", ">TIME:s"),
    "FDATE": system("fdate", ">DATE:s"),
    "CTIME": system("ctime", "TIME:i >RESULT:s"),
    "IDATE": system("idate", ">VALUES:i(3)"),
    "ITIME": system("itime", ">VALUES:i(3)"),
    "LTIME": system("ltime", "TIME:i >VALUES:i(9)"),
    "GMTIME": system("gmtime", "TIME:i >VALUES:i(9)"),
    "DATE_AND_TIME": system("date_and_time", "[>DATE:s] [>TIME:s] [>ZONE:s] [>VALUES:i(8)]"),
    "SYSTEM_CLOCK": system("system_clock", "[>COUNT:i] [>COUNT_RATE:ird] [>COUNT_MAX:i]"),
    "FLUSH": system("flush", "[UNIT:i]"),
    "ABORT": system("abort"),
    "SLEEP": system("sleep", "SECONDS:i"),
    "UNLINK": system("unlink", "PATH:s [>STATUS:i]"),
    "RENAME": system("rename", "PATH1:s PATH2:s [>STATUS:i]"),
    "GETCWD": system("getcwd", ">C:s [>STATUS:i]"),
    "HOSTNM": system("hostnm", ">C:s [>STATUS:i]"),
    "SRAND": system("srand", "SEED:i"),
    "RANDOM_NUMBER": system("random_number", ">HARVEST:rd(..)"),
    "RANDOM_SEED": system("random_seed", "[>SIZE:i] [PUT:i(8)] [>GET:i(8)]"),
}

_SIZED_BY_DEC = "IABS IAND IOR IEOR ISHFT ISHFTC IBITS IBSET IBCLR ISIGN IDIM NOT MOD"
SIZED_BY_DEC = _SIZED_BY_DEC.split()
"""DEC puts I before each for INTEGER*2, J for INTEGER*4, and K for INTEGER*8."""

OTHER_FORMS: dict[tuple[str, int], Intrinsic] = {
    ("IDATE", 3): system("dec_idate", ">MONTH:i >DAY:i >YEAR:i"),
    ("ATAN", 2): elemental("atan2", "rd", "same", "Y X"),
}
"""What a name means when it has this many arguments."""

_LACKING = """
    ALLOCATED ASSOCIATED CSHIFT EOSHIFT NULL PACK PRESENT SPREAD UNPACK
    EXTENDS_TYPE_OF IS_IOSTAT_END IS_IOSTAT_EOR MOVE_ALLOC SAME_TYPE_AS SELECTED_CHAR_KIND
    ATOMIC_DEFINE ATOMIC_REF BESSEL_JN BESSEL_YN BGE BGT BLE
    BLT DSHIFTL DSHIFTR ERFC_SCALED EXECUTE_COMMAND_LINE FINDLOC IALL IANY IMAGE_INDEX IPARITY
    IS_CONTIGUOUS LCOBOUND LEADZ MASKL MASKR MERGE_BITS NORM2 NUM_IMAGES PARITY POPCNT POPPAR SHIFTA
    STORAGE_SIZE THIS_IMAGE TRAILZ UCOBOUND RANDOM_INIT RANK
    ALARM BACKTRACE BESJN BESYN DBESJN DBESYN
    CCOTAN ZCOTAN CHDIR CHMOD FGET FGETC FNUM FPUT FPUTC FREE FSEEK FSTAT FTELL GERROR GETGID GETUID
    IERRNO INT2 ISATTY KILL LINK LONG LSTAT MALLOC PERROR SHORT SIGNAL SIZEOF STAT SYMLNK
    SYSTEM TTYNAM UMASK
"""
LACKING = frozenset(_LACKING.split())
"""The rest of Fortran 90 to 2008, and of GNU's list."""
