"""Step 1: draw a projection. Nothing here is trusted: the later steps prove that it is generic."""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import shake_128
from math import frexp
from typing import Any

from sage.all import ZZ, QuadraticField, matrix

from .strands import Gaussian, Graph

_SAMPLE = 128


@dataclass(frozen=True, repr=False)
class Projection:
    r"""
    The coordinates and base point from which a monodromy was computed.

    With `(a', b', c') = (a, b, c) T`, a line is the strand `w(x) = -\lambda (a' x + c') / b'`.
    The attributes ``matrix``, ``base_point`` and ``rotation`` are `T`, `p` and `\lambda`.

    EXAMPLES::

        sage: from sage_lamoka import line_arrangements
        sage: projection = line_arrangements.hesse().braid_monodromy().projection()
        sage: projection.matrix.parent()
        Full MatrixSpace of 3 by 3 dense matrices over Integer Ring
        sage: QQbar(projection.base_point).imag() != 0
        True
    """

    _entries: tuple[int, ...]
    _base_point: tuple[int, int, int]  # real part, imaginary part, denominator
    _rotation: Gaussian

    @property
    def matrix(self) -> Any:
        """The invertible integer matrix `T`."""
        return matrix(ZZ, 3, 3, list(self._entries), immutable=True)

    @property
    def base_point(self) -> Any:
        """The Gaussian rational `p`."""
        return QuadraticField(-1, "I")(list(self._base_point[:2])) / self._base_point[2]

    @property
    def rotation(self) -> Any:
        """The Gaussian integer `\\lambda`."""
        return QuadraticField(-1, "I")(list(self._rotation))

    def __repr__(self) -> str:
        return (
            f"Projection by the matrix\n{self.matrix}\nwith base point {self.base_point} and rotation {self.rotation}"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Projection, (self._entries, self._base_point, self._rotation)


def draw(seed: int, attempt: int, bits: int) -> tuple[tuple[int, ...], Gaussian, Gaussian]:
    """
    `T`, `\\lambda`, and a jitter for `p`: the same on every machine, and from no shared random state.

    `T` is a multiple of the rotation by a non-zero integer quaternion. So it is invertible, and it
    brings no two lines closer than they are.
    """
    stream = int.from_bytes(shake_128(b"%x,%x" % (seed, attempt)).digest(bits + 1), "little")
    half = 1 << bits
    a, b, c, d, slant, re, im = [(stream >> k * (bits + 1) & 2 * half - 1) - half for k in range(7)]
    a |= 1
    entries = (
        a * a + b * b - c * c - d * d, 2 * (b * c - a * d), 2 * (b * d + a * c),
        2 * (b * c + a * d), a * a - b * b + c * c - d * d, 2 * (c * d - a * b),
        2 * (b * d - a * c), 2 * (c * d + a * b), a * a - b * b - c * c + d * d,
    )  # fmt: skip
    return entries, (2 * half, slant | 1), (re, im | 1)


def _centre_and_spread(
    lines: Sequence[Graph], points: Sequence[Sequence[int]], precision: int
) -> tuple[complex, float, float]:
    """The median of a sample of the `q_i`, and their interquartile width and height, all roughly."""
    if precision > 128:
        drop = precision - 128
        lines = [(a >> drop, b >> drop, c >> drop, d >> drop) for a, b, c, d in lines]
    slopes = [complex(line[0], line[1]) for line in lines]
    intercepts = [complex(line[2], line[3]) for line in lines]
    sample = [
        (intercepts[point[1]] - intercepts[point[0]]) / difference
        for point in points[:: len(points) // _SAMPLE + 1]
        if (difference := slopes[point[0]] - slopes[point[1]])
    ] or [0j]
    reals, imaginaries = sorted([q.real for q in sample]), sorted([q.imag for q in sample])
    middle, quarter = len(sample) // 2, len(sample) // 4
    width, height = reals[~quarter] - reals[quarter], imaginaries[~quarter] - imaginaries[quarter]
    return complex(reals[middle], imaginaries[middle]), width, height


def central_base_point(
    lines: Sequence[Graph],
    points: Sequence[Sequence[int]],
    precision: int,
    rotation: Gaussian,
    jitter: Gaussian,
) -> tuple[int, int, int]:
    r"""
    A base point among the `q_i`, which halves the words, as ``(re, im, denominator)``.

    It leaves their median in the direction `i \bar\lambda`, along which the strands of a real
    arrangement do not cross; far, if the `q_i` lie along the real axis. The median is rounded
    coarsely, so that it does not depend on how the lines are written.
    """
    try:
        centre, width, height = _centre_and_spread(lines, points, precision)
        spread, lift = width + height, 40 if 64 * height < width else 4
        exponent = frexp(spread if spread > 2.0**-40 * (1 + abs(centre)) else 2.0**-20)[1] - 7
        centre *= 2.0**-exponent
        re, im = round(centre.real), round(centre.imag)
    except (OverflowError, ValueError):  # A nearly vertical line; any base point is correct.
        re, im, exponent, lift = 0, 0, 0, 1
    scale, slant = rotation
    re, im = (re * scale + lift * slant) * 2 + jitter[0], (im + lift) * scale * 2 + jitter[1]
    if exponent >= 0:
        return re << exponent, im << exponent, 2 * scale
    return re, im, 2 * scale << -exponent
