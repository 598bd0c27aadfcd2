"""One piece of work in a second process, while the first goes on."""

import multiprocessing
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

_Result = TypeVar("_Result")


@contextmanager
def beside(work: Callable[[], _Result]) -> Iterator[Callable[[], _Result]]:
    """Gives a function that waits for the result, or raises what the work raised.

    The process ends with the block. Where none can be started, that function does the work.
    """
    # A fork has the modules that are loaded already, but is safe on Linux alone.
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_serve, args=(work, receiver, sender), daemon=True)

    def result() -> _Result:
        try:
            value, error = receiver.recv()
        except EOFError:
            process.join()
            raise OSError(
                f"the process that runs the CAD kernel ended with status {process.exitcode}, so"
                " nothing was written. If memory ran out, build with --no-report."
            ) from None
        if error is not None:
            raise error
        return value

    with receiver:
        try:
            with sender:
                process.start()
        except OSError:
            yield work
            return
        try:
            yield result
        finally:
            process.kill()
            process.join()


def _serve(work: Callable[[], object], receiver: Any, sender: Any) -> None:
    receiver.close()  # or else sending would wait for ever, were the first process killed
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process answers Ctrl-C for both
    try:
        outcome: tuple[object, Exception | None] = work(), None
    except Exception as error:
        outcome = None, error
    sender.send(outcome)
