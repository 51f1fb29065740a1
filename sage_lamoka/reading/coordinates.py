"""Which variables are the coordinates, and whether equations in them are affine or projective."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from .algebra import Terms
from .numbers import free_parameter

_CUSTOMARY = (("x", "y", "z"), ("X", "Y", "Z"))


def choose_coordinates(rings: Collection[tuple[str, ...]], names: Collection[str]) -> tuple[str, ...]:
    """The variables of the polynomial rings if there are any, or else of the equations."""
    if rings:
        largest = max(rings, key=len)
        if len(largest) > 3:
            raise ValueError(f"the ring has the variables {', '.join(largest)}, but the plane has only two or three")
        for ring in rings:
            if ring != tuple(name for name in largest if name in ring):
                raise ValueError(f"the rings in {', '.join(ring)} and in {', '.join(largest)} differ; use one ring")
        if len(largest) > 1 or largest[0] not in "xyXY":
            return largest
        names = [*names, *largest]
    for customary in _CUSTOMARY:
        if set(customary) & set(names):
            return customary if customary[2] in names else customary[:2]
    # Any fourth name is then refused as a free parameter.
    others = sorted(set(names) - {"pi", "e"}, key=lambda name: (re.sub("[0-9]+$", "", name), len(name), name))
    return tuple(others[:3])


def homogeneous(terms: Terms, coordinates: Sequence[str]) -> dict[tuple[int, int, int], Any]:
    """The terms by their exponents of `x`, `y` and `z`."""
    degree = max(map(len, terms))
    result = {}
    for monomial, coefficient in terms.items():
        for name in monomial:
            if name not in coordinates:
                raise free_parameter(name)
        if len(coordinates) == 3 and len(monomial) < degree:
            raise ValueError(
                f"this is not homogeneous in {', '.join(coordinates)}; with three variables the lines are "
                "projective, so homogenize it or use two variables throughout"
            )
        i, j = (monomial.count(name) for name in [*coordinates, ""][:2])
        result[i, j, degree - i - j] = coefficient
    return result
