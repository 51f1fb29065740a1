"""The abelian group of a large sparse integer matrix.

Nearly all pivots are units. Eliminating them sparsely leaves a small dense matrix for Sage's Smith form.
"""

import heapq
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from sage.all import ZZ, factor, matrix, vector

Row = dict[int, int]


def abelian_invariants(orders: Iterable[Any]) -> tuple[int, ...]:
    """A product of cyclic groups as GAP lists it: a 0 for each `\\ZZ`, then prime powers."""
    return tuple(sorted(q for order in orders for q in ([int(p**e) for p, e in factor(order)] if order else [0])))


def _eliminate_units(rows: list[Row], size: int) -> list[tuple[int, Row]]:
    """Empty the rows that have a unit, shortest first to limit fill-in. Returns each with its pivot."""
    holders: list[set[int]] = [set() for _ in range(size)]
    for index, row in enumerate(rows):
        for column in row:
            holders[column].add(index)
    queue = [(len(row), index) for index, row in enumerate(rows) if row]
    heapq.heapify(queue)
    steps = []
    while queue:
        length, index = heapq.heappop(queue)
        row = rows[index]
        units = [column for column, entry in row.items() if entry in (1, -1)] if len(row) == length else None
        if not units:
            continue
        pivot = min(units, key=lambda column: len(holders[column]))
        rows[index] = {}
        for column in row:
            holders[column].remove(index)
        for other in list(holders[pivot]):
            target = rows[other]
            multiple = target[pivot] * row[pivot]
            for column, entry in row.items():
                if column not in target:
                    target[column] = -multiple * entry
                    holders[column].add(other)
                elif value := target[column] - multiple * entry:
                    target[column] = value
                else:
                    del target[column]
                    holders[column].remove(other)
            heapq.heappush(queue, (len(target), other))
        steps.append((pivot, row))
    return steps


class Cokernel:
    """`\\ZZ^{size}` modulo the rows. ``orders`` lists its cyclic factors, with 0 for `\\ZZ`."""

    def __init__(self, relations: Iterable[Mapping[int, int]], size: int) -> None:
        rows = [{column: entry for column, entry in row.items() if entry} for row in relations]
        self._steps = _eliminate_units(rows, size)
        self._bound = sorted({column for row in rows for column in row})
        self._free = sorted(set(range(size)).difference(self._bound, (pivot for pivot, _ in self._steps)))
        rest = sorted({tuple(row.get(column, 0) for column in self._bound) for row in rows if row})
        # FLINT's algorithm, unlike Sage's default, draws no random numbers.
        self._rest = matrix(ZZ, len(rest), len(self._bound), rest)
        if rest:
            self._rest = self._rest.hermite_form(algorithm="flint", include_zero_rows=False)
        divisors = [int(d) for d in self._rest.elementary_divisors()] if rest else []
        self._diagonal = divisors + [0] * (len(self._bound) - len(divisors))
        self.orders = [d for d in self._diagonal if d != 1] + [0] * len(self._free)

    @cached_property
    def _basis_change(self) -> Any:
        return self._rest.smith_form()[2]

    def coordinates(self, element: Mapping[int, int]) -> list[int]:
        """The class of a vector: one integer for each cyclic factor, meaningful modulo its order."""
        values = dict(element)
        for pivot, row in self._steps:
            if multiple := values.get(pivot, 0) * row[pivot]:
                for column, entry in row.items():
                    values[column] = values.get(column, 0) - multiple * entry
        bound = (
            vector(ZZ, [values.get(column, 0) for column in self._bound]) * self._basis_change if self._bound else []
        )
        return [int(c) for c, d in zip(bound, self._diagonal) if d != 1] + [values.get(c, 0) for c in self._free]
