"""What the commands share: reading input, writing output safely, and ending properly."""

import contextlib
import gc
import os
import signal
import stat
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NoReturn, TypeVar

import click

from cards.card import CARD_WIDTH
from cards.diagnostics import Diagnostic, Diagnostics, SourceError
from cards.limits import deep_recursion
from cards.repeats import without_repeats
from fortran_backend import host
from sdfc import __version__
from sdfc.collector import seldom_collecting

SOURCE_ERROR, USAGE_ERROR, INTERNAL_ERROR = 1, 2, 70

_Callback = TypeVar("_Callback", bound=Callable[..., None])

output_option = click.option(
    "-o", "--output", metavar="OUT", help="Write OUT, not standard output."
)
line_length_option = click.option(
    "--line-length",
    type=int,
    default=CARD_WIDTH,
    metavar="N",
    help=f"Read FORTRAN up to column N, not {CARD_WIDTH}; 0 for no limit.",
)
folders_option = click.option(
    "-I", "folders", multiple=True, metavar="FOLDER", help="Look here for included files."
)


def command(
    name: str, kind: type[click.Command] = click.Command
) -> Callable[[_Callback], click.Command]:
    def decorate(callback: _Callback) -> click.Command:
        with_version = click.version_option(
            __version__, prog_name=name, message="%(prog)s %(version)s"
        )
        settings = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
        return click.command(name, kind, context_settings=settings)(with_version(callback))

    return decorate


def launch(entry: click.Command) -> None:
    """Run a command as this process's whole job."""
    # The default actions end a filter quietly, even inside the emulator's native code.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    with seldom_collecting():
        try:
            entry()
        finally:
            gc.freeze()  # Or Python would take the compilation apart before it exits.


def say(text: str) -> None:
    with contextlib.suppress(OSError, AttributeError):
        sys.stderr.buffer.write(f"{text}\n".encode(errors="backslashreplace"))
        sys.stderr.flush()


def fail(text: str, status: int) -> NoReturn:
    say(f"{click.get_current_context().command.name}: error: {text}")
    sys.exit(status)


@contextlib.contextmanager
def reporting(warns: bool = True, keeps_going: bool = False) -> Iterator[Diagnostics]:
    """Shows what the stages inside find, and ends the command if an error stops them."""
    diagnostics = Diagnostics(keeps_going)
    try:
        with deep_recursion():
            yield diagnostics
    except SourceError as error:
        _show(error.diagnostics, warns)
        sys.exit(SOURCE_ERROR)
    except MemoryError:
        fail("out of memory", SOURCE_ERROR)
    except click.ClickException:
        raise
    except Exception as error:
        if os.environ.get("SDFC_DEBUG"):
            raise
        fail(f"internal error ({error!r}); set SDFC_DEBUG=1 to see where", INTERNAL_ERROR)
    _show(diagnostics.in_order(), warns)


def _show(found: Sequence[Diagnostic], warns: bool) -> None:
    is_terminal = bool(sys.stderr) and sys.stderr.isatty()
    colour = is_terminal and not os.environ.get("NO_COLOR") and host.enable_colour(2)
    shown, counts = without_repeats(each for each in found if warns or each.severity == "error")
    for diagnostic in shown:
        say(diagnostic.render(colour))
    for count in counts:
        say(count)


def refuse_overwriting(output: str | None, inputs: Iterable[str]) -> None:
    for path in inputs if output not in (None, "-") else ():
        with contextlib.suppress(OSError):
            source = os.stat(0 if path == "-" else path)
            if stat.S_ISREG(source.st_mode) and os.path.samestat(source, os.stat(str(output))):
                fail(f"the output {output} is also an input", USAGE_ERROR)


def write_output(output: str | None, chunks: Iterable[bytes], is_executable: bool = False) -> None:
    path = "-" if output is None else output
    stream = 1 if path == "-" else host.stream_named(path)
    try:
        if stream is None:
            _replace_file(host.native_path(path), chunks, is_executable)
        else:
            with open(stream, "wb", closefd=False) as file:
                file.writelines(chunks)
    except OSError as error:
        if stream is not None and host.is_closed_pipe(error):
            sys.exit(host.CLOSED_PIPE_STATUS)
        fail(f"cannot write {output or 'standard output'}: {error.strerror}", SOURCE_ERROR)


def _replace_file(path: str, chunks: Iterable[bytes], is_executable: bool) -> None:
    """The file gets all of its new contents, or stays as it was."""
    old = os.stat(path) if os.path.exists(path) else None
    if old and not stat.S_ISREG(old.st_mode):
        with open(path, "wb") as device:
            device.writelines(chunks)
        return
    path = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(path), f".sdfc-{os.getpid()}.tmp")
    interrupt = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL
        with open(host.open_binary(draft, flags, 0o777 if is_executable else 0o666), "wb") as file:
            file.writelines(chunks)
        # Windows has only a read-only mark, with which the draft could not be removed.
        if old and not is_executable and not host.is_windows():
            os.chmod(draft, stat.S_IMODE(old.st_mode))
        os.replace(draft, path)
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)
        signal.signal(signal.SIGINT, interrupt)
