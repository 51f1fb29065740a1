"""Feed an executor with chunks, and collect the results in order. The executor does the scheduling."""

import os
import pickle
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sized
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial
from itertools import islice
from time import monotonic
from typing import Any

from ..arguments import whole_number
from ..progress import progress_bar
from .results import fingerprint, results_file
from .workers import PROTOCOL, outcome, pickled_outcome, run_chunk

# A chunk's digests (if they are wanted), and its pickled results.
Finished = tuple[list[str], list[bytes]]

_SAVE_SECONDS = 0.2


def _here(function: Callable[[Any], Any], items: Iterator[Any], first: int) -> Generator[Finished, None, None]:
    """Results from this process, a fraction of a second at a time, since each save waits for the disk."""
    digests: list[str] = []
    results: list[bytes] = []
    saved = monotonic() - _SAVE_SECONDS
    try:
        for index, item in enumerate(items, first):
            digest = fingerprint(item)
            results.append(pickled_outcome(index, partial(function, item)))
            digests.append(digest)
            if monotonic() - saved >= _SAVE_SECONDS:
                finished, digests, results = (digests, results), [], []
                yield finished
                saved = monotonic()
    except (Exception, KeyboardInterrupt):
        yield digests, results  # What was done is saved before the error goes on.
        raise
    yield digests, results


def _on_executor(
    function: Callable[[Any], Any],
    items: Iterator[Any],
    first: int,
    executor: Executor,
    chunk_size: int,
    window: int,
    with_digests: bool,
) -> Generator[Finished, None, None]:
    """Results from the executor, which never holds more than ``window`` chunks."""
    pending: deque[tuple[list[str], Future[list[bytes]]]] = deque()
    submitted = 0
    try:
        # The first chunks are small, so that a short survey also spreads over the workers.
        while chunk := list(islice(items, min(chunk_size, 1 + submitted // 8))):
            digests = [fingerprint(item) for item in chunk] if with_digests else []
            pickles = [pickle.dumps(item, PROTOCOL) for item in chunk]
            pending.append((digests, executor.submit(run_chunk, function, first, pickles)))
            first, submitted = first + len(chunk), submitted + 1
            while pending and (len(pending) >= window or pending[0][1].done()):
                yield pending[0][0], pending[0][1].result()
                pending.popleft()
        while pending:
            yield pending[0][0], pending[0][1].result()
            pending.popleft()
    finally:
        for _, future in pending:
            future.cancel()


def survey(
    function: Callable[[Any], Any],
    arrangements: Iterable[Any],
    executor: Executor | None = None,
    results: str | os.PathLike[str] | None = None,
    *,
    chunk_size: int = 16,
    window: int = 64,
) -> list[Any]:
    """
    Return ``function`` of each arrangement, as a list in order.

    Where the function raises, the list has a :class:`SurveyFailure`, and the others go on.

    INPUT:

    - ``function`` -- takes one arrangement. An executor must be able to pickle it
    - ``arrangements`` -- any iterable; it is read as the work proceeds
    - ``executor`` -- a ``concurrent.futures.Executor`` whose workers are processes, such as a
      ``ProcessPoolExecutor`` or Dask's ``client.get_executor()``; by default, this process works
    - ``results`` -- the name of a file that keeps the results. A stopped run resumes from it, and one
      with other input or another function is refused
    - ``chunk_size`` -- the most arrangements in one task
    - ``window`` -- the most tasks that the executor holds; on a cluster, some times the number of workers

    EXAMPLES::

        sage: from sage_lamoka import LineArrangement, line_arrangements, survey
        sage: homology = survey(LineArrangement.milnor_fiber_homology, line_arrangements.census(6))
        sage: sorted({len(invariants) for invariants in homology})
        [5, 7]
    """
    if not callable(function):
        raise TypeError("the first argument must be a function, and the second the arrangements")
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError("executor must be a concurrent.futures.Executor; from a Dask client, use client.get_executor()")
    if isinstance(executor, ThreadPoolExecutor):
        warnings.warn("Sage is not thread-safe, so this survey runs on one thread; use processes", stacklevel=2)
        executor = None
    chunk_size, window = whole_number(chunk_size, "chunk_size", 1), whole_number(window, "window", 1)
    items = iter(arrangements)
    found: list[Any] = []
    with ExitStack() as stack:
        total = len(arrangements) if isinstance(arrangements, Sized) else None
        bar = stack.enter_context(progress_bar(None, "survey", "arrangement", total))

        def collect(values: Iterable[Any]) -> None:
            for value in values:
                found.append(value)
                bar.update()

        file = None if results is None else stack.enter_context(results_file(results, function))
        if file:
            collect(file.resume(items))
        if executor is not None:
            chunks = _on_executor(function, items, len(found), executor, chunk_size, window, file is not None)
        elif file:
            chunks = _here(function, items, len(found))
        else:
            collect(outcome(index, partial(function, item)) for index, item in enumerate(items))
            return found
        for digests, pickles in stack.enter_context(closing(chunks)):
            if file:
                file.append(len(found), digests, pickles)
            collect(map(pickle.loads, pickles))
    return found
