"""From 10 to 200 lines: time for one letter, a plain compiled sweep, threads and memory."""

import ctypes
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from math import inf
from pathlib import Path
from random import Random
from typing import Any

import numpy
from sage.all import Parallelism, QuadraticField

from sage_lamoka import LineArrangement, line_arrangements
from sage_lamoka.algorithm.fibres import Fibres
from sage_lamoka.algorithm.grids import grid
from sage_lamoka.algorithm.strands import graphs, strands

from .timing import best, coefficients, monodromy, seconds


def generic_complex(n: int) -> LineArrangement:
    """Random lines over the Gaussian integers. Unlike real ones, their crossings have both signs."""
    random, field = Random(n), QuadraticField(-1, "I")
    return LineArrangement([[field([random.randint(-9999, 9999) for _ in "xy"]) for _ in "abc"] for _ in range(n)])


FAMILIES = {
    "generic, real": line_arrangements.generic,
    "generic, complex": generic_complex,
    "Ceva": lambda n: line_arrangements.ceva(round(n / 3)),
}


@cache
def _plain_sweep() -> Any:
    with tempfile.TemporaryDirectory() as folder:
        source, library = Path(__file__).with_name("plain_sweep.cpp"), f"{folder}/plain_sweep.so"
        subprocess.run(["c++", "-O3", "-shared", "-fPIC", "-o", library, source], check=True)
        function = ctypes.CDLL(library).plain_sweep
    function.restype = ctypes.c_int64
    function.argtypes = [ctypes.c_void_p, ctypes.c_int, ctypes.c_int, ctypes.c_int64, ctypes.c_void_p]
    return function


def plain_sweep(arrangement: LineArrangement) -> Callable[[], int]:
    """The baseline on the ready grids of 300 of our paths. It does none of the other steps, and counts its letters."""
    projection, points, n = arrangement.braid_monodromy().projection(), arrangement.combinatorics(), len(arrangement)
    family = strands(graphs(arrangement._lines, projection._entries, 512), projection._rotation, projection._base_point)
    fibres = Fibres(family, points)
    chosen = Random(0).sample(range(len(points)), min(300, len(points)))
    start = grid(fibres.base, 60)[0]
    grids = numpy.array([start + grid(fibres.over(point), 60)[0] for point in chosen], dtype=numpy.int64)

    def run() -> int:
        letters = numpy.empty(len(chosen) * n * n // 2, dtype=numpy.int16)
        total = _plain_sweep()(grids.ctypes.data, n, len(chosen), 4, letters.ctypes.data)
        if total <= 0:
            raise RuntimeError("the baseline refused the grids")
        return total

    return run


def growth(family: str) -> list[dict[str, Any]]:
    """From the coefficients to the decomposition on one core. The sizes take turns, as the machine's speed drifts."""
    rows, tasks = [], []
    for arrangement in map(FAMILIES[family], (10, 20, 50, 100, 150, 200)):
        lines, baseline = coefficients(arrangement), plain_sweep(arrangement)
        letters = sum(len(word) for word, _, _ in monodromy(lines).decomposition())
        rows.append({"lines": len(lines), "letters": letters, "seconds": inf, "plain": inf})
        tasks.append((lines, baseline, baseline()))
    for _ in range(7):
        for row, (lines, baseline, letters) in zip(rows, tasks):
            runs = 5 if len(lines) < 120 else 1
            row["seconds"] = min(row["seconds"], best(lambda lines=lines: monodromy(lines).decomposition(), runs))
            row["plain"] = min(row["plain"], seconds(baseline) / letters)
    return rows


def threads(family: str) -> dict[str, float]:
    """One thread and two, in turns, at 100 lines; and the same for two plain sweeps, which share nothing."""
    arrangement = FAMILIES[family](100)
    lines, baseline = coefficients(arrangement), plain_sweep(arrangement)
    times = dict.fromkeys(["1", "2", "plain 1", "plain 2"], inf)
    try:
        for number in (1, 2) * 25:
            Parallelism().set(nproc=number)
            times[f"{number}"] = min(times[f"{number}"], seconds(lambda: monodromy(lines).decomposition()))
            with ThreadPoolExecutor(number) as pool:
                both = seconds(lambda pool=pool: list(pool.map(lambda run: run(), [baseline] * 2)))
            times[f"plain {number}"] = min(times[f"plain {number}"], both)
    finally:
        Parallelism().set(nproc=1)
    return times


def megabytes() -> float | None:
    """The peak memory of 200 generic lines above that of Sage, in a process of its own; on Linux."""
    if sys.platform != "linux":
        return None
    code = """
import sage.all
def size(name):
    return 1024 * int(next(row for row in open("/proc/self/status") if row.startswith(name)).split()[1])
before = size("VmRSS")
from sage_lamoka import line_arrangements
line_arrangements.generic(200).braid_monodromy().decomposition()
print(size("VmHWM") - before)
"""
    return int(subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout) / 1e6
