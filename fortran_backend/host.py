"""What differs between the systems that sdfc itself runs on: Linux, macOS and Windows."""

import errno
import os
import sys

CLOSED_PIPE_STATUS = 141
"""What a shell reports for a program that SIGPIPE ended."""

_STANDARD_STREAMS = {"/dev/stdin": 0, "/dev/stdout": 1, "/dev/stderr": 2}
_SAME_ON_ALL_LINUXES = (
    "EPERM ENOENT ESRCH EINTR EIO ENXIO E2BIG ENOEXEC EBADF ECHILD EAGAIN ENOMEM EACCES EFAULT "
    "ENOTBLK EBUSY EEXIST EXDEV ENODEV ENOTDIR EISDIR EINVAL ENFILE EMFILE ENOTTY ETXTBSY EFBIG "
    "ENOSPC ESPIPE EROFS EMLINK EPIPE EDOM ERANGE"
)
MIPS_ERRORS = {
    **{name: number for number, name in enumerate(_SAME_ON_ALL_LINUXES.split(), start=1)},
    "EDEADLK": 45,
    "ENOLCK": 46,
    "ENAMETOOLONG": 78,
    "EOVERFLOW": 79,
    "EILSEQ": 88,
    "ENOSYS": 89,
    "ELOOP": 90,
    "ENOTEMPTY": 93,
    "EOPNOTSUPP": 122,
    "ECONNRESET": 131,
    "ETIMEDOUT": 145,
    "ESTALE": 151,
    "EDQUOT": 1133,
}


def is_windows() -> bool:
    return sys.platform == "win32"


def mips_error(error: OSError) -> int:
    """The number that Linux on MIPS has for an error of the host."""
    for name, number in MIPS_ERRORS.items():
        if hasattr(errno, name) and getattr(errno, name) == error.errno:
            return number
    return MIPS_ERRORS["EIO"]


def is_closed_pipe(error: OSError) -> bool:
    """Of an error in writing. Windows reports a pipe with no reader as an invalid argument."""
    return error.errno == errno.EPIPE or (is_windows() and error.errno == errno.EINVAL)


def native_path(path: str) -> str:
    return os.devnull if path == "/dev/null" else path


def stream_named(path: str) -> int | None:
    """The standard stream that a name stands for, where the host has no such file."""
    return _STANDARD_STREAMS.get(path) if is_windows() else None


def open_binary(path: str, flags: int, permissions: int) -> int:
    """Left alone, Windows changes line ends and takes Ctrl-Z for the end of a file."""
    if sys.platform == "win32":
        flags |= os.O_BINARY
    return os.open(path, flags, permissions)


def make_binary(descriptor: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.setmode(descriptor, os.O_BINARY)


def enable_colour(descriptor: int) -> bool:
    """Whether a terminal now obeys escape sequences. A Windows console must be asked to."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        virtual_terminal_processing = 4
        kernel = ctypes.windll.kernel32
        handle, mode = ctypes.c_void_p(msvcrt.get_osfhandle(descriptor)), ctypes.c_ulong()
        if not kernel.GetConsoleMode(handle, ctypes.byref(mode)):
            return False
        return bool(kernel.SetConsoleMode(handle, mode.value | virtual_terminal_processing))
    return True
