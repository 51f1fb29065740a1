# Grid coordinates are at most 2^60 in size, so differences of differences fit 64 bits,
# and every product below fits 128.

from libc.stdlib cimport llabs

cdef extern from *:
    ctypedef long long int128 "__int128"

cdef enum:
    BITS = 60

cdef struct Cell:
    int64_t x
    int64_t y


cdef int64_t round_to_grid(Cell* cells, Ball* fibre, int n) noexcept nogil:
    """Fill ``cells``, and return the bound r on their distance from the true points, in cells."""
    cdef double size = 0, radius = 0, scale
    cdef int u, exponent
    for u in range(n):
        size = max(size, norm(fibre[u]))
        radius = max(radius, fibre[u].radius)
    frexp(max(size, radius), &exponent)
    scale = ldexp(1, BITS - exponent)
    for u in range(n):
        cells[u].x, cells[u].y = <int64_t> (fibre[u].re * scale), <int64_t> (fibre[u].im * scale)
    return <int64_t> (radius * scale) + 2  # one cell for each truncation


cdef inline int crossing_sign(int64_t a, int64_t b, int64_t c, int64_t d, int64_t gap) noexcept nogil:
    """The sign of a crossing (a < 0 < c), or 0 if neither C2 nor C1 holds; ``gap`` is 2r."""
    cdef int128 determinant = <int128> a * d - <int128> b * c
    cdef int sign = 2 * (determinant > 0) - 1
    if determinant * sign > <int128> gap * (c - a + llabs(b - d)) or min(b, d) > gap or max(b, d) < -gap:
        return sign
    return 0
