"""Sage's hyperplane arrangements, as linear forms on a plane."""

from collections.abc import Sequence
from itertools import count
from random import Random
from typing import Any

from sage.all import matrix

from ..algorithm.incidence import combinatorics
from ..exact_lines import ExactLines, Triple, normalised


def linear_forms(arrangement: Any) -> list[list[Any]]:
    """The hyperplanes with the constant last, and with the one at infinity if the arrangement is affine."""
    forms = [[*hyperplane.A(), hyperplane.b()] for hyperplane in arrangement]
    dimension = arrangement.dimension()
    if not forms:
        return []
    normals = [form[:-1] for form in forms]
    if dimension > 2 and matrix(normals).rank() == matrix(forms).rank():
        return normals  # They have a common point, which serves as the origin.
    padding = [0] * max(0, 2 - dimension)
    return [[*form[:-1], *padding, form[-1]] for form in [*forms, [0] * dimension + [1]]]


def generic_section(field: Any, forms: Sequence[Sequence[Any]]) -> list[Triple]:
    """
    The forms on a plane that is proven generic, so that the fundamental group is the same (Zariski).

    A plane is generic when it meets each hyperplane in a line of its own, and no flat of rank 3.
    """
    whole = matrix(field, forms)
    random = Random(0)
    for bound in count(2):
        entries = [random.randint(-(bound**3), bound**3) for _ in range(3 * whole.ncols())]
        triples: list[Triple] = [tuple(row) for row in whole * matrix(field, whole.ncols(), 3, entries)]
        if all(map(any, triples)) and len(set(map(normalised, triples))) == len(triples):
            points = combinatorics(ExactLines(field, triples))
            if all(whole.matrix_from_rows(point).rank() == 2 for point in points if len(point) > 2):
                break
    return triples
