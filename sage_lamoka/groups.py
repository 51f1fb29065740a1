"""Plain words as elements of Sage's groups.

``B(word)`` checks the word and rebuilds it letter by letter in GAP. Our words are in range and freely
reduced, so they go straight into GAP's letter representation, which is four times as fast.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any

from sage.all import BraidGroup, FreeGroup, libgap


@lru_cache(maxsize=32)  # Sage's own cache is weak, and BraidGroup(200) takes a second.
def braid_group(strands: int) -> Any:
    """Sage's braid group."""
    if strands < 2:
        raise ValueError("Sage has no braid group on one strand; one line has no singular point and no braid")
    return BraidGroup(strands)


@lru_cache(maxsize=32)
def braid_maker(strands: int) -> Callable[[list[int]], Any]:
    """A function from freely reduced words to braids."""
    group = braid_group(strands)
    element, free_word, in_quotient = group.element_class, libgap.AssocWordByLetterRep, libgap.ElementOfFpGroup
    free_family, family = group.free_group().one().gap().FamilyObj(), group.one().gap().FamilyObj()
    return lambda word: element(group, in_quotient(family, free_word(free_family, word)))


@lru_cache(maxsize=32)
def _free_group(rank: int) -> tuple[Any, Any]:
    group = FreeGroup([f"x{k}" for k in range(rank)])
    return group, group.one().gap().FamilyObj()


def presented_group(rank: int, relators: Iterable[list[int]]) -> Any:
    """The group on `x_0, x_1, \\dots` with these freely reduced relators."""
    free, family = _free_group(rank)
    free_word = libgap.AssocWordByLetterRep
    return free.quotient([free.element_class(free, free_word(family, word)) for word in relators])


def simplification(group: Any) -> tuple[Any, tuple[Any, ...]]:
    """A shorter presentation, and the images in it of the generators."""
    if group.ngens() == 1:  # The trivial group; Sage cannot hold a presentation with no generator.
        return group, group.gens()
    isomorphism = group.simplification_isomorphism()
    return isomorphism.codomain(), tuple(isomorphism(generator) for generator in group.gens())
