"""The intrinsic procedures: the arguments that each name takes, and the operation it stands for."""

from functools import cache

from fortran_backend.f77 import later_intrinsics, types
from fortran_backend.f77.signatures import (
    ANY_NUMBER,
    Dummy,
    Intrinsic,
    dummies_from,
    elemental,
    whole,
)
from fortran_backend.f77.types import Type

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
    "INT": elemental("convert", "irdcz", "i", "A [KIND]"),
    **_family("convert", 1, "i", IFIX="r", IDINT="d"),
    **_family("convert", 1, "r", FLOAT="i", SNGL="dr"),
    **_family("convert", 1, "d", DBLE="irdcz"),
    "REAL": elemental("convert", "irdcz", "real", "A [KIND]"),
    "CMPLX": elemental("complex", "irdcz", "c", "X [Y] [KIND]"),
    "ICHAR": elemental("ichar", "s", "i", "C [KIND]"),
    "CHAR": elemental("char", "i", "s", "I [KIND]"),
    "AINT": elemental("truncate", "rd", "same", "A [KIND]"),
    "DINT": Intrinsic("truncate", "d"),
    "ANINT": elemental("round", "rd", "same", "A [KIND]"),
    "DNINT": Intrinsic("round", "d"),
    "NINT": elemental("nint", "rd", "i", "A [KIND]"),
    "IDNINT": Intrinsic("nint", "d", "i"),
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
    "LEN": whole("len", "i", "STRING:s(..) [KIND]")._replace(accepts="s"),
    "INDEX": elemental("index", "s", "i", "STRING SUBSTRING [BACK:l] [KIND]"),
    "AIMAG": Intrinsic("imaginary", "cz", "part"),
    "CONJG": Intrinsic("conjugate", "cz"),
    **_family("log", 1, LOG="rdcz", ALOG="r", DLOG="d", CLOG="c"),
    **_family("log10", 1, LOG10="rd", ALOG10="r", DLOG10="d"),
    **_real_function("ATAN2", 2),
    **{k: v for n in ("SQRT", "EXP", "SIN", "COS") for k, v in _complex_function(n).items()},
    **{k: v for n in ("ASIN", "ACOS", "ATAN") for k, v in _real_function(n).items()},
    **{n: Intrinsic(n.lower(), "rdcz") for n in ("TAN", "SINH", "COSH", "TANH")},
    **{f"D{n}": Intrinsic(n.lower(), "d") for n in ("TAN", "SINH", "COSH", "TANH")},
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
    **_family("tan", 1, CTAN="c", ZTAN="z"),
    **dict.fromkeys(("LEN_TRIM", "LNBLNK"), elemental("len_trim", "s", "i", "STRING [KIND]")),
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
    "LOC": whole("loc", "i", "X"),
    **later_intrinsics.FUNCTIONS,
}
EXTENSIONS |= {
    prefix + name: (STANDARD | EXTENSIONS)[name]
    for name in later_intrinsics.SIZED_BY_DEC
    for prefix in "IJK"
}

SUBROUTINES: dict[str, Intrinsic] = {
    "MVBITS": Intrinsic("mvbits", "i", "none", 5, 5),
    **_family("cpu_time", 1, "none", CPU_TIME="rd", SECOND="r"),
    "EXIT": Intrinsic("exit", "i", "none", 0, 1),
    **later_intrinsics.SUBROUTINES,
}

CHANGED_ARGUMENTS = {"mvbits": 3, "cpu_time": 0}
"""Which argument each intrinsic subroutine gives a value."""

SYSTEM: dict[str, Intrinsic] = {
    "LOC": EXTENSIONS["LOC"],
    "SYSCALL": Intrinsic("syscall", "i", "i", 1, 10),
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

_NOT_PASSABLE = frozenset(
    {"convert", "complex", "ichar", "char", "max", "min", "<", "<=", ">", ">=", "ishftc"}
)
"""Operations whose names the standard does not allow as actual arguments."""

_KEYWORDS = {
    **dict.fromkeys(("convert", "truncate", "round", "nint", "abs"), "A"),
    **dict.fromkeys(("dim", "dprod", "complex"), "X Y"),
    **dict.fromkeys(("imaginary", "conjugate"), "Z"),
    **dict.fromkeys(("<", "<=", ">", ">="), "STRING_A STRING_B"),
    **dict.fromkeys(("and", "or", "xor", "not"), "I J"),
    **dict.fromkeys(("ishft", "ishftc", "lshift", "rshift"), "I SHIFT SIZE"),
    **dict.fromkeys(("ibset", "ibclr", "btest", "ibits"), "I POS LEN"),
    "mod": "A P",
    "sign": "A B",
    "atan2": "Y X",
    "mvbits": "FROM FROMPOS LEN >TO TOPOS",
    "cpu_time": ">TIME",
    "exit": "STATUS",
}
"""The names of an operation's dummies, of which it may have only the first few."""


@cache
def dummies_of(intrinsic: Intrinsic, count: int) -> tuple[Dummy, ...]:
    """For a call with `count` arguments."""
    if intrinsic.dummies:
        return intrinsic.dummies
    numbered = " ".join(f"A{number + 1}" for number in range(count))
    names = _KEYWORDS.get(intrinsic.operation, "X" if intrinsic.most == 1 else numbered)
    return tuple(
        dummy._replace(is_optional=number >= intrinsic.least)
        for number, dummy in enumerate(dummies_from(names)[: intrinsic.most])
    )


def is_passable(name: str, intrinsic: Intrinsic) -> bool:
    """Of the later functions, only those of one real number are."""
    if name in later_intrinsics.FUNCTIONS:
        return intrinsic.operation in later_intrinsics.OF_ONE_REAL
    return intrinsic.operation not in (*_NOT_PASSABLE, "loc")


def absence(name: str, is_subroutine: bool | None) -> str | None:
    """Why a known name, which the program does not define, cannot be called in this way."""
    undefined = "and none of the program's files defines it"
    if name in later_intrinsics.LACKING:
        return f"{name} is an intrinsic procedure that is not supported, {undefined}"
    if is_subroutine and (name in STANDARD or name in EXTENSIONS):
        return f"the intrinsic {name} is a function, not a subroutine, {undefined}"
    if is_subroutine is False and name in SUBROUTINES:
        return f"the intrinsic {name} is a subroutine, not a function, {undefined}"
    return None


def result_type(intrinsic: Intrinsic, common: Type, first: Type) -> Type:
    """`common` is the type that the arguments promote to."""
    if unless_complex := {"real": types.REAL, "double": types.DOUBLE}.get(intrinsic.result):
        return common.part if common.is_complex else unless_complex
    if of_integers := {"complex": "c", "wide complex": "z"}.get(intrinsic.result):
        return LETTERS[of_integers] if common.is_integer else types.promoted(common, types.COMPLEX)
    rules = {"same": common, "part": common.part, "first": first, "none": types.UNTYPED}
    rules |= {"wide": types.INTEGER_8}
    rules |= {"text": types.character(types.UNKNOWN_LENGTH), "date": later_intrinsics.DATE}
    return rules.get(intrinsic.result) or LETTERS[intrinsic.result]
