"""What runs in a worker.

Arrangements and results travel as bytes. An executor may unpickle on any of its threads, and PARI,
which a number field needs, crashes on all but the main one.
"""

import pickle
import sys
import threading
import traceback
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any

PROTOCOL = 4


@dataclass(frozen=True, repr=False)
class SurveyFailure:
    """
    What :func:`survey` puts in the place of a result when the function raised.

    It has the ``index`` of the arrangement, the name of the ``error``, its ``message``, and the
    ``traceback`` as text. It is false, so that it never passes for a find.

    EXAMPLES::

        sage: from sage_lamoka import line_arrangements, survey
        sage: survey(lambda A: 1 / (len(A) - 3), map(line_arrangements.pencil, [2, 3, 4]))
        [-1, SurveyFailure(arrangement 1: ZeroDivisionError: rational division by zero), 1]
    """

    index: int
    error: str
    message: str
    traceback: str

    def __bool__(self) -> bool:
        return False

    def __repr__(self) -> str:
        return f"SurveyFailure(arrangement {self.index}: {self.error}: {self.message})"


def outcome(index: int, compute: Callable[[], Any]) -> Any:
    """The result, or the failure."""
    try:
        return compute()
    except Exception as error:
        return SurveyFailure(index, type(error).__name__, str(error), traceback.format_exc())


def pickled_outcome(index: int, compute: Callable[[], Any]) -> bytes:
    """The same as bytes. A result that cannot be pickled is a failure."""
    result = outcome(index, lambda: pickle.dumps(compute(), PROTOCOL))
    return result if isinstance(result, bytes) else pickle.dumps(result, PROTOCOL)


def _on_main_thread(task: Callable[[], list[bytes]]) -> list[bytes]:
    """Dask runs tasks on a side thread; its worker's event loop lends us the main one."""
    if threading.current_thread() is threading.main_thread():
        return task()
    refusal = RuntimeError(
        "Sage works only on the main thread of a process; use an executor whose workers are processes "
        "(in Dask, processes=True)"
    )
    try:
        loop = sys.modules["distributed"].get_worker().loop
    except (KeyError, ValueError):
        raise refusal from None
    future: Future[list[bytes]] = Future()

    def run() -> None:
        try:
            if threading.current_thread() is not threading.main_thread():
                raise refusal
            future.set_result(task())
        except BaseException as error:
            future.set_exception(error)

    loop.add_callback(run)
    return future.result()


def run_chunk(function: Callable[[Any], Any], first: int, chunk: Sequence[bytes]) -> list[bytes]:
    """The pickled outcomes of a function on pickled arrangements."""

    def one(index: int, item: bytes) -> bytes:
        return pickled_outcome(index, lambda: function(pickle.loads(item)))

    return _on_main_thread(lambda: [one(index, item) for index, item in enumerate(chunk, first)])
