"""The first homology of the Milnor fibre: the cover in which each meridian goes to 1 modulo `n`."""

from collections import Counter
from collections.abc import Sequence

from .cokernel import Cokernel, abelian_invariants


def milnor_fiber_homology(lines: int, relators: Sequence[Sequence[int]]) -> tuple[int, ...]:
    """The abelian invariants, from the lifts of the relators' cells to the `n` sheets."""
    rows = []
    for relator in relators:
        edges: Counter[tuple[int, int]] = Counter()
        sheet = 0
        for letter in relator:
            sheet -= letter < 0
            edges[abs(letter) - 1, sheet % lines] += 1 if letter > 0 else -1
            sheet += letter > 0
        for shift in range(lines):
            rows.append({line * lines + (start + shift) % lines: count for (line, start), count in edges.items()})
    # All but one of the lifts of the first meridian make a spanning tree, which is collapsed.
    rows += [{edge: 1} for edge in range(lines - 1)]
    return abelian_invariants(Cokernel(rows, lines * lines).orders)
