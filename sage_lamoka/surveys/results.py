"""The file from which a survey resumes: an SQLite database, so that a kill loses no committed row.

Rows are written in order, so the file always holds a prefix of the input. That prefix is checked
against the input before anything is added.
"""

import hashlib
import os
import pickle
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from typing import Any

from sage.all import Integer

from ..arrangement import LineArrangement
from ..storage import checksum, lines_data
from .workers import PROTOCOL

VERSION = 1
_APPLICATION_ID = int.from_bytes(b"MOKA", "big")


def fingerprint(item: Any) -> str:
    """A digest of one input. Stored files hold these, so they must never change."""
    if isinstance(item, LineArrangement):
        return checksum(lines_data(item._lines))
    if isinstance(item, list | tuple):
        return checksum([fingerprint(entry) for entry in item])
    if isinstance(item, int | Integer):
        return checksum(hex(item))
    buffer = BytesIO()
    pickler = pickle.Pickler(buffer, PROTOCOL)
    pickler.fast = True  # Without the memo, equal objects give equal bytes however they share their parts.
    try:
        pickler.dump(item)
    except (ValueError, RecursionError):  # a cyclic object
        return hashlib.sha256(pickle.dumps(item, PROTOCOL)).hexdigest()
    return hashlib.sha256(buffer.getvalue()).hexdigest()


def function_name(function: Callable[[Any], Any]) -> str:
    """What a function is known by across processes. A change to a named function's body goes unseen."""
    if isinstance(function, partial):
        return f"{function_name(function.func)}{function.args}{sorted(function.keywords.items())}"
    name = getattr(function, "__name__", None)
    if name == "<lambda>":
        constants = [value for value in function.__code__.co_consts if isinstance(value, int | str)]
        return f"lambda{function.__code__.co_names}{constants}"
    if name is None and " at 0x" not in repr(function):
        return repr(function)  # as for ``methodcaller`` and ``attrcall``, whose arguments matter
    return name or type(function).__name__


class ResultsFile:
    """An open file of results."""

    def __init__(self, database: sqlite3.Connection, name: str, function: str) -> None:
        self._database, self._name = database, name
        # The lock is held until the file is closed, so that two runs cannot interleave.
        database.execute("PRAGMA locking_mode = EXCLUSIVE")
        database.execute("BEGIN EXCLUSIVE")
        (kind,), (version,), (tables,) = (
            database.execute(query).fetchone()
            for query in ("PRAGMA application_id", "PRAGMA user_version", "SELECT count(*) FROM sqlite_master")
        )
        if not kind and not tables:
            database.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
            database.execute(f"PRAGMA user_version = {VERSION}")
            database.execute("CREATE TABLE survey (function TEXT)")
            database.execute("CREATE TABLE results (position INTEGER PRIMARY KEY, input TEXT, result BLOB)")
            database.execute("INSERT INTO survey VALUES (?)", [function])
        elif kind != _APPLICATION_ID:
            raise ValueError(f"{name} is not the results file of a survey; choose another name")
        elif version > VERSION:
            raise ValueError(f"{name} has format version {version}, newer than this release reads; upgrade sage_lamoka")
        (stored,) = database.execute("SELECT function FROM survey").fetchone()
        if stored != function:
            raise ValueError(f"{name} was made by another function, {stored}; choose another name for {function}")
        database.execute("COMMIT")

    def resume(self, items: Iterator[Any]) -> Iterator[Any]:
        """The stored results, each once the next of ``items`` has proved to be its input."""
        rows = self._database.execute("SELECT position, input, result FROM results ORDER BY position")
        missing = object()
        for index, (position, digest, result) in enumerate(rows):
            item = next(items, missing)
            if position != index:
                raise ValueError(f"{self._name} is damaged: it lacks result {index}")
            if item is missing or fingerprint(item) != digest:
                raise ValueError(
                    f"{self._name} was made from other input: arrangement {index} "
                    f"{'is missing now' if item is missing else 'differs'}; choose another name"
                )
            yield pickle.loads(result)

    def append(self, first: int, digests: Sequence[str], results: Sequence[bytes]) -> None:
        """Store the next results, all or none."""
        rows = zip(range(first, first + len(results)), digests, results)
        self._database.execute("BEGIN")
        self._database.executemany("INSERT INTO results VALUES (?, ?, ?)", rows)
        self._database.execute("COMMIT")


@contextmanager
def results_file(path: str | os.PathLike[str], function: Callable[[Any], Any]) -> Iterator[ResultsFile]:
    """Open or create the file. One that is anything else is left untouched."""
    name = os.path.abspath(os.path.expanduser(path))
    database = None
    try:
        if os.path.isfile(name):
            with open(name, "rb") as file:
                # SQLite takes a file of one byte for empty, and would write over it.
                if file.read(16).strip(b"\0") not in (b"", b"SQLite format 3"):
                    raise ValueError(f"{name} is not the results file of a survey; choose another name")
        database = sqlite3.connect(name, isolation_level=None, timeout=1)
        yield ResultsFile(database, name, function_name(function))
    except sqlite3.Error as error:
        cause = "another survey is using it" if "locked" in str(error) else str(error)
        raise ValueError(f"cannot use {name} as a results file: {cause}") from None
    finally:
        if database:
            database.close()
