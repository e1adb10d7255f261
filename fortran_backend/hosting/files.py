"""The files of a running program: the host's, made to behave as they do on Linux."""

import contextlib
import errno
import os
import stat
import sys
from collections.abc import Iterator
from dataclasses import dataclass

from fortran_backend import host
from fortran_backend.runtime.interface import LinuxOpen

_DIRECTIONS = {
    LinuxOpen.READ_ONLY.value: os.O_RDONLY,
    LinuxOpen.WRITE_ONLY.value: os.O_WRONLY,
    LinuxOpen.READ_WRITE.value: os.O_RDWR,
}
_DIRECTION_BITS = 3


@dataclass
class _File:
    descriptor: int
    path: str | None = None
    """None for a standard stream, which is only borrowed."""
    flags: int = 0
    """The host's, for opening it again."""


class Files:
    """A method for each system call. One that fails raises OSError."""

    def __init__(self, streams: tuple[int, int, int]) -> None:
        self._streams = streams
        self._open = {number: _File(descriptor) for number, descriptor in enumerate(streams)}
        for descriptor in streams:
            with contextlib.suppress(OSError):  # It may be closed.
                host.make_binary(descriptor)

    def open(self, path: str, flags: int, permissions: int) -> int:
        number = max(self._open) + 1
        if (stream := host.stream_named(path)) is not None:
            self._open[number] = _File(self._streams[stream])
            return number
        if flags & _DIRECTION_BITS not in _DIRECTIONS:
            raise OSError(errno.EINVAL, "no such direction")
        direction = _DIRECTIONS[flags & _DIRECTION_BITS]
        making = os.O_CREAT if flags & LinuxOpen.CREATE else 0
        making |= os.O_EXCL if flags & LinuxOpen.EXCLUSIVE else 0
        path = host.native_path(path)
        with _telling_of_a_folder(path):
            descriptor = host.open_binary(path, direction | making, permissions)
        self._open[number] = _File(descriptor, path, direction)
        return number

    def close(self, number: int) -> None:
        if number >= len(self._streams):
            file = self._file(number)
            del self._open[number]
            if file.path is not None:
                os.close(file.descriptor)

    def close_all(self) -> None:
        for number in list(self._open):
            with contextlib.suppress(OSError):
                self.close(number)

    def read(self, number: int, count: int) -> bytes:
        descriptor = self._file(number).descriptor
        if _is_windows_console(descriptor):
            with open(descriptor, "rb", buffering=0, closefd=False) as console:
                return console.read(count)
        return os.read(descriptor, count)

    def write(self, number: int, data: bytes) -> int:
        descriptor = self._file(number).descriptor
        if _is_windows_console(descriptor):
            with open(descriptor, "wb", buffering=0, closefd=False) as console:
                return console.write(data)
        return os.write(descriptor, data)

    def seek(self, number: int, offset: int, whence: int) -> int:
        descriptor = self._file(number).descriptor
        # Windows would report success, and do nothing.
        if host.is_windows() and stat.S_ISFIFO(os.fstat(descriptor).st_mode):
            raise OSError(errno.ESPIPE, "a pipe")
        return os.lseek(descriptor, offset, whence)

    def truncate(self, number: int, size: int) -> None:
        file = self._file(number)
        if file.path is None:
            raise OSError(errno.EINVAL, "a standard stream")
        os.ftruncate(file.descriptor, size)

    def mode(self, path: str) -> int:
        if host.stream_named(path) is not None:
            return stat.S_IFCHR
        return os.stat(host.native_path(path)).st_mode

    def test_access(self, path: str, wanted: int) -> None:
        if host.stream_named(path) is None:
            os.stat(host.native_path(path))
            if wanted and not os.access(host.native_path(path), wanted):
                raise OSError(errno.EACCES, "not permitted")

    def unlink(self, path: str) -> None:
        if sys.platform == "win32" and (holders := self._holders(path)):
            # The file gives up its name now. Windows deletes it when it is closed, or we are ended.
            hidden = os.path.join(os.path.dirname(path), f".sdfc-{os.urandom(8).hex()}.tmp")
            _move_open_file(holders, path, hidden, os.O_TEMPORARY)
            return
        with _telling_of_a_folder(path):
            os.unlink(path)

    def rename(self, old: str, new: str) -> None:
        if not host.is_windows():
            os.replace(old, new)
            return
        os.stat(old)
        if self._holders(new) and not os.path.samefile(old, new):
            self.unlink(new)
        _move_open_file(self._holders(old), old, new)

    def _holders(self, path: str) -> list[_File]:
        """The program's own openings of a file."""
        if not os.path.isfile(path):
            return []
        wanted = os.stat(path)
        return [
            file
            for file in self._open.values()
            if file.path is not None and os.path.samestat(os.fstat(file.descriptor), wanted)
        ]

    def _file(self, number: int) -> _File:
        if number not in self._open:
            raise OSError(errno.EBADF, "not open")
        return self._open[number]


def _move_open_file(holders: list[_File], old: str, new: str, more_flags: int = 0) -> None:
    """Windows moves no file that is open, so it is closed meanwhile."""
    positions = [os.lseek(file.descriptor, 0, os.SEEK_CUR) for file in holders]
    for file in holders:
        os.close(file.descriptor)
        file.descriptor = -1
    try:
        os.replace(old, new)
        for file in holders:
            file.path, file.flags = new, file.flags | more_flags
    finally:
        for file, position in zip(holders, positions, strict=True):
            file.descriptor = host.open_binary(file.path or old, file.flags, 0)
            os.lseek(file.descriptor, position, os.SEEK_SET)


def _is_windows_console(descriptor: int) -> bool:
    """Python's file object speaks UTF-8 with one; its descriptor has some other code page."""
    return host.is_windows() and os.isatty(descriptor)


@contextlib.contextmanager
def _telling_of_a_folder(path: str) -> Iterator[None]:
    """Windows and macOS say only that the action is not permitted."""
    try:
        yield
    except PermissionError:
        if os.path.isdir(path):
            raise OSError(errno.EISDIR, "a folder") from None
        raise
