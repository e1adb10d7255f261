"""Runs `sdfc` in a Python that has Windows's names, and its ways with files and pipes."""

import ctypes
import errno
import os
import signal
import sys
import types

import unicorn  # noqa: F401 - it must load this machine's engine, so it comes first

from sdfc import cli

BINARY, TEMPORARY = 1 << 28, 1 << 29
UNIX_ONLY = {
    os: "O_ACCMODE O_NONBLOCK O_CLOEXEC O_NOFOLLOW pread pwrite fork fchmod getuid uname environb",
    signal: "SIGPIPE SIGALRM SIGHUP SIGKILL SIGQUIT alarm setitimer",
}
real = types.SimpleNamespace(**vars(os))
in_text_mode = {0, 1, 2}
opened = {}


def refuse_if_open(*paths):
    for path in filter(os.path.exists, paths):
        if any(os.path.samestat(os.stat(path), os.fstat(each)) for each in opened):
            raise PermissionError(errno.EACCES, "The file is being used by another process")


def open_(path, flags, mode=0o777):
    if os.fsdecode(path).startswith("/dev/"):
        raise FileNotFoundError(errno.ENOENT, "No such file or directory")
    if os.path.isdir(path):
        raise PermissionError(errno.EACCES, "Permission denied")
    descriptor = real.open(real.devnull if path == "nul" else path, flags & (BINARY - 1), mode)
    if not flags & BINARY:
        in_text_mode.add(descriptor)
    # A draft is closed by its file object, which does not come through here.
    if flags & os.O_RDWR or not flags & os.O_EXCL:
        opened[descriptor] = path if flags & TEMPORARY else None
    return descriptor


def close(descriptor):
    real.close(descriptor)
    in_text_mode.discard(descriptor)
    if doomed := opened.pop(descriptor, None):
        real.unlink(doomed)


def read(descriptor, count):
    data = real.read(descriptor, count)
    return data.split(b"\x1a")[0].replace(b"\r\n", b"\n") if descriptor in in_text_mode else data


def write(descriptor, data):
    try:
        real.write(descriptor, data.replace(b"\n", b"\r\n") if descriptor in in_text_mode else data)
    except BrokenPipeError:
        raise OSError(errno.EINVAL, "Invalid argument") from None
    return len(data)


def unlink(path):
    refuse_if_open(path)
    real.unlink(path)


def replace(old, new):
    refuse_if_open(old, new)
    real.replace(old, new)


def pretend():
    for module, names in UNIX_ONLY.items():
        for name in names.split():
            delattr(module, name)
    sys.modules.update(dict.fromkeys(["resource", "fcntl", "termios", "pwd"]))
    os.O_BINARY, os.O_TEMPORARY, os.devnull = BINARY, TEMPORARY, "nul"
    os.open, os.close, os.read, os.write = open_, close, read, write
    os.unlink, os.replace = unlink, replace
    sys.modules["msvcrt"] = types.SimpleNamespace(
        setmode=lambda descriptor, _: in_text_mode.discard(descriptor), get_osfhandle=int
    )
    console = types.SimpleNamespace(
        GetConsoleMode=lambda *_: True, SetConsoleMode=lambda *_: "OLD_CONSOLE" not in os.environ
    )
    ctypes.windll = types.SimpleNamespace(kernel32=console)
    sys.platform = "win32"


if __name__ == "__main__":
    pretend()
    cli.main()
