"""The intrinsic procedures: the arguments that each name takes, and the operation it stands for."""

from typing import NamedTuple

from fortran_backend.f77 import types
from fortran_backend.f77.types import Type

ANY_NUMBER = 1 << 20


class Intrinsic(NamedTuple):
    operation: str
    accepts: str
    """Letters for the types of its arguments, as in `LETTERS`; the first is its specific type."""
    result: str = "same"
    """A letter, or a rule of `result_type`."""
    least: int = 1
    most: int = 1
    is_elemental: bool = True
    """Whether, as a function, it is applied to each element of an array."""


LETTERS: dict[str, Type] = {
    "i": types.INTEGER,
    "r": types.REAL,
    "d": types.DOUBLE,
    "c": types.COMPLEX,
    "z": types.DOUBLE_COMPLEX,
    "l": types.LOGICAL,
    "s": types.character(1),
}


def letter_of(type_: Type) -> str:
    by_base = {"INTEGER": "i", "LOGICAL": "l", "CHARACTER": "s"}
    return by_base.get(type_.base) or next((k for k, each in LETTERS.items() if each == type_), "?")


def _family(operation: str, count: int, result: str = "same", **names: str) -> dict[str, Intrinsic]:
    least = min(count, 2) if count == ANY_NUMBER else count
    return {n: Intrinsic(operation, accepts, result, least, count) for n, accepts in names.items()}


def _real_function(name: str, count: int = 1) -> dict[str, Intrinsic]:
    return _family(name.lower(), count, "same", **{name: "rd", f"D{name}": "d"})


def _complex_function(name: str) -> dict[str, Intrinsic]:
    return _family(name.lower(), 1, "same", **{name: "rdcz", f"D{name}": "d", f"C{name}": "c"})


STANDARD: dict[str, Intrinsic] = {
    **_family("convert", 1, "i", INT="irdcz", IFIX="r", IDINT="d"),
    **_family("convert", 1, "r", FLOAT="i", SNGL="dr"),
    **_family("convert", 1, "d", DBLE="irdcz"),
    "REAL": Intrinsic("convert", "irdcz", "real"),
    "CMPLX": Intrinsic("complex", "irdcz", "c", 1, 2),
    "ICHAR": Intrinsic("ichar", "s", "i"),
    "CHAR": Intrinsic("char", "i", "s"),
    **_family("truncate", 1, AINT="rd", DINT="d"),
    **_family("round", 1, ANINT="rd", DNINT="d"),
    **_family("nint", 1, "i", NINT="rd", IDNINT="d"),
    **_family("abs", 1, "part", ABS="ridcz", IABS="i", DABS="d", CABS="c"),
    **_family("mod", 2, MOD="ird", AMOD="r", DMOD="d"),
    **_family("sign", 2, SIGN="rid", ISIGN="i", DSIGN="d"),
    **_family("dim", 2, DIM="rid", IDIM="i", DDIM="d"),
    "DPROD": Intrinsic("dprod", "r", "d", 2, 2),
    **_family("max", ANY_NUMBER, MAX="ird", MAX0="i", AMAX1="rd", DMAX1="dr"),
    **_family("min", ANY_NUMBER, MIN="ird", MIN0="i", AMIN1="rd", DMIN1="dr"),
    **_family("max", ANY_NUMBER, "r", AMAX0="i"),
    **_family("min", ANY_NUMBER, "r", AMIN0="i"),
    **_family("max", ANY_NUMBER, "i", MAX1="rd"),
    **_family("min", ANY_NUMBER, "i", MIN1="rd"),
    "LEN": Intrinsic("len", "s", "i", is_elemental=False),
    "INDEX": Intrinsic("index", "s", "i", 2, 2),
    "AIMAG": Intrinsic("imaginary", "cz", "part"),
    "CONJG": Intrinsic("conjugate", "cz"),
    **_family("log", 1, LOG="rdcz", ALOG="r", DLOG="d", CLOG="c"),
    **_family("log10", 1, LOG10="rd", ALOG10="r", DLOG10="d"),
    **_real_function("ATAN2", 2),
    **{k: v for n in ("SQRT", "EXP", "SIN", "COS") for k, v in _complex_function(n).items()},
    **{
        name: intrinsic
        for generic in ("TAN", "ASIN", "ACOS", "ATAN", "SINH", "COSH", "TANH")
        for name, intrinsic in _real_function(generic).items()
    },
    **{
        name: Intrinsic(relation, "s", "l", 2, 2)
        for name, relation in {"LGE": ">=", "LGT": ">", "LLE": "<=", "LLT": "<"}.items()
    },
}

EXTENSIONS: dict[str, Intrinsic] = {
    **_family("convert", 1, "d", DFLOAT="i", DREAL="z"),
    "DCMPLX": Intrinsic("complex", "irdcz", "z", 1, 2),
    **_family("imaginary", 1, "part", DIMAG="z", IMAG="cz"),
    "DCONJG": Intrinsic("conjugate", "z"),
    **_family("abs", 1, "part", CDABS="z", ZABS="z"),
    **{
        prefix + name: Intrinsic(name.lower(), "z")
        for name in ("SQRT", "EXP", "LOG", "SIN", "COS")
        for prefix in ("CD", "Z")
    },
    **_family("len_trim", 1, "i", LEN_TRIM="s", LNBLNK="s"),
    "IACHAR": STANDARD["ICHAR"],
    "ACHAR": STANDARD["CHAR"],
    **_family("and", 2, IAND="i", AND="il"),
    **_family("or", 2, IOR="i", OR="il"),
    **_family("xor", 2, IEOR="i", XOR="il"),
    "NOT": Intrinsic("not", "i"),
    **{
        name: Intrinsic(name.lower(), "i", "first", count, count)
        for name, count in {
            "ISHFT": 2,
            "IBSET": 2,
            "IBCLR": 2,
            "IBITS": 3,
            "LSHIFT": 2,
            "RSHIFT": 2,
        }.items()
    },
    "ISHFTC": Intrinsic("ishftc", "i", "first", 2, 3),
    "BTEST": Intrinsic("btest", "i", "l", 2, 2),
    "SECOND": Intrinsic("seconds", "", "r", 0, 0, is_elemental=False),
}

SUBROUTINES: dict[str, Intrinsic] = {
    "MVBITS": Intrinsic("mvbits", "i", "none", 5, 5),
    **_family("cpu_time", 1, "none", CPU_TIME="rd", SECOND="r"),
    "EXIT": Intrinsic("exit", "i", "none", 0, 1),
}

CHANGED_ARGUMENTS = {"mvbits": 3, "cpu_time": 0}
"""Which argument each intrinsic subroutine gives a value."""

SYSTEM: dict[str, Intrinsic] = {
    "LOC": Intrinsic("loc", "irdczls", "i", is_elemental=False),
    "SYSCALL": Intrinsic("syscall", "i", "i", 1, 4),
    "STACK_POINTER": Intrinsic("stack_pointer", "", "i", 0, 0),
    "STACK_ROOTS": Intrinsic("stack_roots", "", "i", 0, 0),
    "LEADING_ZEROS": Intrinsic("leading_zeros", "i"),
    "FLOAT_BITS": Intrinsic("float_bits", "r", "i"),
    "FROM_BITS": Intrinsic("from_bits", "i", "r"),
    "LOW_WORD": Intrinsic("low_word", "d", "i"),
    "HIGH_WORD": Intrinsic("high_word", "d", "i"),
    "FROM_WORDS": Intrinsic("from_words", "i", "d", 2, 2),
    "CALL_AT": Intrinsic("call_at", "i", "none"),
}
"""For the run-time library only, as are the views of memory."""

MEMORY_VIEWS = {"BYTE": types.BYTE, "WORD": types.INTEGER, "LOOSE": types.INTEGER}
UNALIGNED_VIEW = "LOOSE"

NOT_PASSABLE = frozenset(
    {"convert", "complex", "ichar", "char", "max", "min", "<", "<=", ">", ">=", "ishftc"}
)
"""Operations whose names the standard does not allow as actual arguments."""


def result_type(intrinsic: Intrinsic, common: Type, first: Type) -> Type:
    """`common` is the type that the arguments promote to."""
    if unless_complex := {"real": types.REAL, "double": types.DOUBLE}.get(intrinsic.result):
        return common.part if common.is_complex else unless_complex
    rules = {"same": common, "part": common.part, "first": first, "none": types.UNTYPED}
    return rules.get(intrinsic.result) or LETTERS[intrinsic.result]
