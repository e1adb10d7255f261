"""What a module asks of its host, and what it shows to `sdfc --run`.

A module imports only WASI. But WASI is a sandbox, and has no processes or working folder. So the
library first offers each request to the function at HOST_SLOT of the table, in Linux's terms. That
declines, unless `sdfc --run` has put its own there, which serves the program as it serves MIPS.
"""

from fortran_backend.runtime.interface import WASM_DECLINED, WasiCall
from fortran_backend.wasm.code import Routine, Signature, number

WASI = "wasi_snapshot_preview1"
START, MEMORY = "_start", "memory"
TABLE, STACK = "sdfc.table", "sdfc.stack"
"""With those two, the names of the exports."""
HOST_SLOT = 1
HOST_SIGNATURE: Signature = (("i32",) * 4, ("i32",))
NO_HOST = Routine(
    "%no_host", HOST_SIGNATURE, ["service", "first", "second", "third"], {}, [number(WASM_DECLINED)]
)

_WORD, _LONG = "i32", "i64"
_PARAMETERS = {
    WasiCall.ARGS_SIZES_GET: (_WORD,) * 2,
    WasiCall.ARGS_GET: (_WORD,) * 2,
    WasiCall.ENVIRON_SIZES_GET: (_WORD,) * 2,
    WasiCall.ENVIRON_GET: (_WORD,) * 2,
    WasiCall.CLOCK_TIME_GET: (_WORD, _LONG, _WORD),
    WasiCall.POLL_ONEOFF: (_WORD,) * 4,
    WasiCall.PROC_EXIT: (_WORD,),
    WasiCall.FD_READ: (_WORD,) * 4,
    WasiCall.FD_WRITE: (_WORD,) * 4,
    WasiCall.FD_SEEK: (_WORD, _LONG, _WORD, _WORD),
    WasiCall.FD_CLOSE: (_WORD,),
    WasiCall.FD_FILESTAT_SET_SIZE: (_WORD, _LONG),
    WasiCall.FD_PRESTAT_GET: (_WORD,) * 2,
    WasiCall.FD_PRESTAT_DIR_NAME: (_WORD,) * 3,
    WasiCall.PATH_OPEN: (*(_WORD,) * 5, _LONG, _LONG, _WORD, _WORD),
    WasiCall.PATH_FILESTAT_GET: (_WORD,) * 5,
    WasiCall.PATH_UNLINK_FILE: (_WORD,) * 3,
    WasiCall.PATH_RENAME: (_WORD,) * 6,
}
IMPORT_PREFIX = "wasi:"
IMPORTS: dict[str, Signature] = {
    IMPORT_PREFIX + call.name.lower(): (parameters, () if call is WasiCall.PROC_EXIT else (_WORD,))
    for call, parameters in _PARAMETERS.items()
}
"""By the names that the code calls them."""


def import_for(service: int) -> str | None:
    """The name for one of SYSCALL's numbers."""
    return IMPORT_PREFIX + WasiCall(service).name.lower() if service in _PARAMETERS else None


def bounds_exports(data: str) -> tuple[str, str]:
    """The names of the globals that say where some data starts and ends."""
    return f"sdfc.start.{data}", f"sdfc.end.{data}"
