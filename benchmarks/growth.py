"""From 10 to 200 lines: time for one letter, a plain compiled sweep, threads and memory."""

import ctypes
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from random import Random
from typing import Any

import numpy
from sage.all import Parallelism, QuadraticField

from sage_lamoka import LineArrangement, line_arrangements
from sage_lamoka.algorithm.fibres import Fibres
from sage_lamoka.algorithm.grids import grid
from sage_lamoka.algorithm.strands import graphs, strands

from .timing import best, coefficients, monodromy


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


def plain_seconds_a_letter(arrangement: LineArrangement) -> float:
    """The baseline on the ready grids of 300 of our paths. It does none of the other steps."""
    projection, points, n = arrangement.braid_monodromy().projection(), arrangement.combinatorics(), len(arrangement)
    family = strands(graphs(arrangement._lines, projection._entries, 512), projection._rotation, projection._base_point)
    fibres = Fibres(family, points)
    chosen = Random(0).sample(range(len(points)), min(300, len(points)))
    start = grid(fibres.base, 60)[0]
    grids = numpy.array([start + grid(fibres.over(point), 60)[0] for point in chosen], dtype=numpy.int64)
    letters = numpy.zeros(len(chosen) * n * n // 2, dtype=numpy.int16)

    def run() -> int:
        return _plain_sweep()(grids.ctypes.data, n, len(chosen), 4, letters.ctypes.data)

    total = run()
    if total <= 0:
        raise RuntimeError("the baseline refused the grids")
    return best(run) / total


def growth(family: str, n: int) -> dict[str, Any]:
    """One arrangement, from the coefficients to the decomposition on one core."""
    arrangement = FAMILIES[family](n)
    lines = coefficients(arrangement)
    return {
        "lines": len(lines),
        "letters": sum(len(word) for word, _, _ in monodromy(lines).decomposition()),
        "seconds": best(lambda: monodromy(lines).decomposition(), 3 if n > 100 else 9),
        "plain": plain_seconds_a_letter(arrangement),
    }


def threads(family: str) -> dict[str, float]:
    """One thread and two, at 100 lines."""
    lines, times = coefficients(FAMILIES[family](100)), {"1": [], "2": []}
    try:
        for number in "12" * 9:
            Parallelism().set(nproc=int(number))
            times[number].append(best(lambda: monodromy(lines).decomposition(), 1))
    finally:
        Parallelism().set(nproc=1)
    return {number: min(runs) for number, runs in times.items()}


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
