"""Run Sage's own ``braid_monodromy``. This is the only module that knows its internals."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from typing import Any
from unittest import mock

from sage.all import QQ, Factorization, QQbar, parallel, prod, seed


def _peer() -> Any:
    try:
        peer = import_module("sage.schemes.curves.zariski_vankampen")
    except ImportError as error:
        raise ImportError(f"the cross-check needs Sage's braid_monodromy, which is missing: {error}") from None
    for name in ("braid_monodromy", "braid_in_segment", "braid_from_piecewise", "geometric_basis", "roots_interval"):
        if not hasattr(peer, name):
            raise ImportError(f"the cross-check does not know this version of Sage, which has no {name}")
    return peer


def has_libsirocco() -> bool:
    """Whether the certified tracker is installed. Sage needs it only for factors that are not lines."""
    try:
        import_module("sage.libs.sirocco")
    except ImportError:
        return False
    return True


def _unfactored(factors: Any) -> Any:
    if isinstance(factors, Factorization):  # Sage 9.5
        return Factorization([(factors.value(), 1)])
    return (prod(factors),)


def _without_squarefree_step() -> Any:
    """
    A context in which Sage isolates roots without first looking for repeated ones.

    The peer asks only for the roots of a radical and of regular fibres, which have none. Over a number
    field the search is a Euclidean algorithm in ``QQbar``, and takes seconds for each vertex.
    """
    module = import_module("sage.rings.polynomial.complex_roots")
    return mock.patch.object(module, "complex_roots", partial(module.complex_roots, skip_squarefree=True))


@contextmanager
def in_process(deep: bool = False, tick: Callable[[], Any] = lambda: None, **replacements: Any) -> Iterator[None]:
    """
    A context in which the peer starts cold and does not fork, which is its fastest way on few cores.

    With ``deep``, it hands the whole product to libsirocco. ``tick`` is called after each segment.
    """
    peer, serial = _peer(), parallel("reference")
    follow = peer.braid_in_segment.func

    def braid_in_segment(factors: Any, *arguments: Any, **options: Any) -> Any:
        braid = follow(_unfactored(factors) if deep else factors, *arguments, **options)
        tick()
        return braid

    clear_caches()
    patched = mock.patch.multiple(
        peer,
        parallel=serial,
        roots_interval=serial(peer.roots_interval.func),
        braid_in_segment=serial(braid_in_segment),
        **replacements,
    )
    with patched, _without_squarefree_step():
        yield


def clear_caches() -> None:
    """Forget what the peer kept from earlier calls."""
    peer = _peer()
    peer.roots_interval_cache.clear()
    peer.corrected_voronoi_diagram.clear_cache()


def braids_and_loops(polynomial: Any, deep: bool, bar: Any) -> tuple[list[Any], list[list[Any]]]:
    """The peer's braids, and the closed polygons in ``QQbar`` that it followed for them."""
    peer = _peer()
    if deep and not has_libsirocco():
        raise ImportError("the deep check needs libsirocco: install passagemath-sirocco, or run sage -i sirocco")
    geometric_basis = peer.geometric_basis
    loops: list[list[Any]] = []

    # The loops are recorded, not rebuilt: they depend on the order in which Sage meets its roots.
    def recording(*arguments: Any, **options: Any) -> Any:
        result = geometric_basis(*arguments, **options)
        paths = result[0] if isinstance(result, tuple) else result
        corners = [[(QQ(vertex[0]), QQ(vertex[1])) for vertex in path] for path in paths]
        bar.total = len({frozenset(side) for path in corners for side in zip(path, path[1:])})
        points = {corner: corner[0] + QQbar.gen() * corner[1] for path in corners for corner in path}
        loops[:] = [[points[corner] for corner in path] for path in corners]
        return result

    with seed(0), in_process(deep, bar.update, geometric_basis=recording):
        result = peer.braid_monodromy(polynomial)
    return list(result[0] if isinstance(result, tuple) else result), loops


def straight_braid(start: Sequence[Any], end: Sequence[Any]) -> Any:
    """The braid of strands that move straight, by the peer's rule for ties and in exact arithmetic."""
    strands = [[(0, z.real(), z.imag()), (1, w.real(), w.imag())] for z, w in zip(start, end)]
    return _peer().braid_from_piecewise(strands)
