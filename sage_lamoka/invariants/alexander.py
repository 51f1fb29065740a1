"""The Alexander matrix. Sage's ``abelian_alexander_matrix`` names no variable after a line, and 9.5 lacks it."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from sage.all import ZZ, LaurentPolynomialRing, matrix


def alexander_matrix(lines: int, relators: Sequence[Sequence[int]]) -> Any:
    """The abelianized Fox derivatives: a row for each relator, and a column for each line."""
    ring = LaurentPolynomialRing(ZZ, lines, [f"t{k}" for k in range(lines)])
    rows = []
    for relator in relators:
        derivatives: list[Counter[tuple[int, ...]]] = [Counter() for _ in range(lines)]
        prefix = [0] * lines
        for letter in relator:
            line = abs(letter) - 1
            prefix[line] -= letter < 0
            derivatives[line][tuple(prefix)] += 1 if letter > 0 else -1
            prefix[line] += letter > 0
        rows.append([sum((c * ring.monomial(*e) for e, c in terms.items() if c), ring.zero()) for terms in derivatives])
    return matrix(ring, rows)
