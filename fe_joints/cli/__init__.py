"""The command line. It imports the rest only once it can turn Ctrl-C into a message."""

import atexit
import gc
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from fe_joints.cli.streams import guarded_streams

INTERRUPTED = 130
RARE_COLLECTIONS = 100_000  # new objects between two searches for garbage


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    if arguments is None:  # the process is ours, and most of what it makes lives to the end
        gc.set_threshold(RARE_COLLECTIONS)
        atexit.register(gc.freeze)
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the solvers leave its threads idle
    with guarded_streams() as output:
        try:
            with _ctrl_c_recognised():
                from fe_joints.cli.commands import run

                status = run(arguments)
        except KeyboardInterrupt:
            print("Error: Interrupted. Earlier results are untouched.", file=sys.stderr)
            return INTERRUPTED
        output.flush()
        # A closed pipe is a reader that has seen enough, as `head` has.
        if output.failure and not isinstance(output.failure, BrokenPipeError):
            print(f"Error: The output is incomplete: {output.failure.strerror}.", file=sys.stderr)
            return status or 1
        return status


@contextmanager
def _ctrl_c_recognised() -> Iterator[None]:
    """Raise `KeyboardInterrupt` even where a library, caught loading, makes another error of it."""
    pressed = threading.Event()

    def interrupt(*_: object) -> None:
        pressed.set()
        raise KeyboardInterrupt

    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    except Exception:
        if pressed.is_set():
            raise KeyboardInterrupt from None
        raise
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
