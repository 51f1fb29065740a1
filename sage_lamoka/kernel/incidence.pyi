from collections.abc import Sequence

def combinatorics(
    rows: Sequence[Sequence[int]], powers: Sequence[Sequence[int]]
) -> tuple[tuple[int, ...], ...]: ...
