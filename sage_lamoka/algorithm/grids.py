"""Step 2: good grids. On them, straight strands between grid points make the true braid."""

from collections.abc import Collection, Sequence
from itertools import pairwise

from .fibres import Ball

Cell = tuple[int, int]


def grid(fibre: Sequence[Ball], bits: int) -> tuple[list[Cell], int]:
    """Grid points of at most ``bits`` bits, and the bound `r` on their error in each coordinate."""
    size = max(max(abs(z.re), abs(z.im)) for z in fibre).bit_length()
    cells = [((z.re << bits) >> size, (z.im << bits) >> size) for z in fibre]
    # One cell for rounding the centre down, and one for rounding the radius down.
    return cells, ((max(z.radius for z in fibre) << bits) >> size) + 2


def tubes_are_disjoint(a: int, b: int, c: int, d: int, radius: int) -> bool:
    """C1 or C2, for two strands whose difference moves from `(a, b)` to `(c, d)`."""
    gap = 2 * radius
    c1 = min(a, c) > gap or max(a, c) < -gap or min(b, d) > gap or max(b, d) < -gap
    return c1 or abs(a * d - b * c) > gap * (abs(a - c) + abs(b - d))


def columns_are_apart(cells: Sequence[Cell], radius: int, meeting: Collection[int] = ()) -> bool:
    """Whether the true real parts are in the order of the columns. This gives C1 to pairs that do not cross."""
    order = sorted(range(len(cells)), key=cells.__getitem__)
    return all(cells[v][0] - cells[u][0] > 2 * radius or (u in meeting and v in meeting) for u, v in pairwise(order))
