"""A second Python that does one piece of work at a time, and ends with the program that started it.

multiprocessing would run the caller's script again, or fork it while its threads hold locks.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import IO, TypeVar, cast

from report_builder.core.errors import Crash, ReportBuilderError
from report_builder.pipeline.workers import start_worker
from report_builder.project.files import PACKAGE

T = TypeVar("T")

_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
# Time for an idle helper to remove its temporary files.
_EXIT_SECONDS = 5


class _Helper:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.process: subprocess.Popen[bytes] | None = None

    def ask(self, request: bytes) -> bytes:
        with self.lock:
            try:
                return self._exchange(request)
            except BaseException:
                # After Ctrl-C it is still at work, and its answer would be taken for that of the next request.
                self.stop(patience=0)
                raise

    def _exchange(self, request: bytes) -> bytes:
        if self.process is None or self.process.poll() is not None:
            self.stop(patience=0)
            self.process = _start()
        assert self.process.stdin and self.process.stdout
        try:
            _send(self.process.stdin, request)
            return cast(bytes, pickle.load(self.process.stdout))
        except (OSError, EOFError, pickle.UnpicklingError):
            cause = "The helper process ended before it had answered, perhaps for lack of memory."
            raise Crash(cause, "Try again, or build the project from the command line to see why.") from None

    def stop(self, patience: float) -> None:
        process, self.process = self.process, None
        if process is None:
            return
        assert process.stdin and process.stdout
        with suppress(OSError, subprocess.TimeoutExpired):
            if patience:
                process.stdin.close()
                process.wait(patience)
        process.kill()
        process.wait()
        process.stdout.close()
        with suppress(OSError):
            process.stdin.close()


# By process id, since a forked copy of the caller must not share its parent's pipes.
_helpers: dict[int, _Helper] = {}


@atexit.register
def _stop_at_exit() -> None:
    if helper := _helpers.get(os.getpid()):
        helper.stop(patience=0 if helper.lock.locked() else _EXIT_SECONDS)


def can_start() -> bool:
    """In a frozen or embedding application, `sys.executable` is not a Python."""
    name = os.path.basename(sys.executable or "").lower()
    return name.startswith(("python", "pypy")) and not getattr(sys, "frozen", False)


def run(work: Callable[[], T]) -> T:
    """Return or raise what `work` does, in the caller's present folder and environment."""
    request = pickle.dumps((work, os.getcwd(), dict(os.environ)))
    answer = _helpers.setdefault(os.getpid(), _Helper()).ask(request)
    result, error = pickle.loads(answer)
    if error:
        raise error
    return cast(T, result)


def _start() -> "subprocess.Popen[bytes]":
    # The caller may have changed its folder or its path since it imported us.
    paths = [os.path.abspath(entry) for entry in sys.path]
    if str(PACKAGE.parent) not in paths:
        paths.insert(0, str(PACKAGE.parent))
    command = [sys.executable, "-c", _PROGRAM, *paths]
    # In a session of its own, Ctrl-C reaches only the caller.
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)


def _send(stream: IO[bytes], message: bytes) -> None:
    pickle.dump(message, stream)
    stream.flush()


def serve() -> None:
    """The helper's main function."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    # What a library prints must not get among the answers.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    warnings.simplefilter("ignore")
    start_worker(os.getppid())
    tuning = {name: value for name, value in os.environ.items() if name.endswith("_NUM_THREADS")}
    with suppress(EOFError, BrokenPipeError), answers:
        while True:
            _send(answers, _answer(pickle.load(sys.stdin.buffer), tuning))


def _answer(request: bytes, tuning: dict[str, str]) -> bytes:
    try:
        work, folder, environment = pickle.loads(request)
        os.chdir(folder)
        os.environ.clear()
        os.environ.update(environment | tuning)
        return pickle.dumps((work(), None))
    except Exception as error:
        return pickle.dumps((None, _portable(error)))
    finally:
        # Windows cannot delete a folder that a process stands in.
        os.chdir(PACKAGE)


def _portable(error: Exception) -> Exception:
    """Pickling drops the traceback, and fails for some errors of libraries."""
    if isinstance(error, ReportBuilderError) and not isinstance(error, Crash):
        return error
    trace = "".join(traceback.format_exception(error))
    try:
        copy: Exception = pickle.loads(pickle.dumps(error))
    except Exception:
        copy = RuntimeError(repr(error))
    copy.add_note(f"In the helper process:\n{trace}")
    return copy
