"""The intrinsic functions as `--real-8` changes them."""

from fortran_backend.f77.signatures import Intrinsic

_WIDER = {"r": "d", "c": "z"}
_WIDER_RESULTS = {**_WIDER, "real": "double", "complex": "wide complex"}


def widened(intrinsic: Intrinsic) -> Intrinsic:
    """What takes or gives a default REAL or COMPLEX now takes or gives the wider one.

    The narrow types are still taken. As in gfortran, clocks and random numbers keep their types.
    """
    if not intrinsic.is_elemental:
        return intrinsic
    # The wider letter goes first, since it is the type that the function has as an argument.
    accepts = "".join(_WIDER.get(letter, "") + letter for letter in intrinsic.accepts)
    result = intrinsic.result
    if intrinsic.operation in ("convert", "complex"):
        result = _WIDER_RESULTS.get(result, result)
    return intrinsic._replace(accepts=accepts, result=result)
