"""Doing work that may never end, or may crash the process that does it."""

import gc
import multiprocessing
import resource
import signal
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection
from typing import NamedTuple, TypeVar

_Result = TypeVar("_Result")
_LARGEST_FILE = 1 << 20


class Failure(NamedTuple):
    reason: str


def run_isolated(tasks: Sequence[Callable[[], _Result]], seconds: float) -> list[_Result | Failure]:
    """Do the tasks in turn in a child process, each within so much processor time.

    A task that ends the child fails alone: a new child goes on with the rest.
    """
    context = multiprocessing.get_context("fork")
    results: list[_Result | Failure] = []
    while len(results) < len(tasks):
        receiver, sender = context.Pipe(duplex=False)
        child = context.Process(target=_serve, args=(tasks[len(results) :], seconds, sender))
        child.start()
        sender.close()
        with receiver:
            try:
                while len(results) < len(tasks):
                    results.append(receiver.recv())
            except EOFError:
                child.join()
                results.append(Failure(_cause_of_death(child.exitcode, seconds)))
        child.join()
    return results


def _serve(tasks: Sequence[Callable[[], object]], seconds: float, sender: Connection) -> None:
    # A Python handler would wait for the emulator to return, so these signals are left to kill.
    for number in (signal.SIGPROF, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_FSIZE, (_LARGEST_FILE, _LARGEST_FILE))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # One collection after each task costs far less than many during it.
    gc.freeze()
    gc.disable()
    for task in tasks:
        signal.setitimer(signal.ITIMER_PROF, seconds)
        try:
            result = task()
        except Exception as error:
            result = Failure(f"{type(error).__name__}: {error}")
        signal.setitimer(signal.ITIMER_PROF, 0)
        sender.send(result)
        gc.collect(0)


def _cause_of_death(exit_code: int | None, seconds: float) -> str:
    if exit_code == -signal.SIGPROF:
        return f"it did not end in {seconds:g} s"
    if exit_code == -signal.SIGXFSZ:
        return "it wrote without end"
    return f"its process died with code {exit_code}"
