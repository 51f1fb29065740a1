"""The factors of the lower central series, by GAP's package nq."""

from typing import Any

from sage.all import libgap

from .cokernel import abelian_invariants


def has_nq() -> bool:
    """Whether GAP can load nq."""
    return str(libgap.LoadPackage("nq", False)) == "true"


def lower_central_factors(group: Any, depth: int) -> list[tuple[int, ...]]:
    """The abelian invariants of `G_k / G_{k+1}`, for `k` from 1 to ``depth``."""
    if not has_nq():
        raise ImportError("lower central factors need GAP's package nq; on Debian, install gap-nq")
    trivial = depth == 0 or group.ngens() == 1
    factors = [] if trivial else libgap.LowerCentralFactors(group.gap(), depth).sage()
    # nq stops where the series does.
    return [abelian_invariants(orders) for orders in factors] + [()] * (depth - len(factors))
