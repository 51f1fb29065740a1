"""Exact incidence in machine integers.

All arithmetic is modulo 2^64. The caller proves that each coordinate of a determinant is below
2^63 in size, so it vanishes if and only if it does modulo 2^64.
"""

from cpython.exc cimport PyErr_CheckSignals
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM

include "memory.pxi"


cdef inline void cross(uint64_t* point, uint64_t* one, uint64_t* other, int d) noexcept:
    """The common point of two lines: three polynomials of degree 2d - 2, not reduced."""
    cdef int axis, i, j, s, t
    memset(point, 0, 3 * (2 * d - 1) * sizeof(uint64_t))
    for axis in range(3):
        s, t = (axis + 1) % 3 * d, (axis + 2) % 3 * d
        for i in range(d):
            if one[s + i] or one[t + i]:
                for j in range(d):
                    point[axis * (2 * d - 1) + i + j] += one[s + i] * other[t + j] - one[t + i] * other[s + j]


cdef inline void pair_with(uint64_t* form, uint64_t* point, uint64_t* functional, int d) noexcept:
    """The linear form that sends a line to ``functional(line . point)``."""
    cdef int axis, i, j
    cdef uint64_t value
    memset(form, 0, 3 * d * sizeof(uint64_t))
    for axis in range(3):
        for i in range(2 * d - 1):
            value = point[axis * (2 * d - 1) + i]
            if value:
                for j in range(d):
                    form[axis * d + j] += value * functional[i + j]


cdef bint lies_on(uint64_t* point, uint64_t* line, uint64_t* table, uint64_t* product, int d) noexcept:
    cdef int axis, i, j
    cdef uint64_t coordinate
    memset(product, 0, (3 * d - 2) * sizeof(uint64_t))
    for axis in range(3):
        for j in range(d):
            if line[axis * d + j]:
                for i in range(2 * d - 1):
                    product[i + j] += point[axis * (2 * d - 1) + i] * line[axis * d + j]
    for j in range(d):
        coordinate = 0
        for i in range(3 * d - 2):
            coordinate += product[i] * table[i * d + j]
        if coordinate:
            return False
    return True


cdef uint64_t* flatten(list owner, rows, int width) except NULL:
    cdef uint64_t* flat = <uint64_t*> allocate(owner, len(rows) * width * sizeof(uint64_t))
    cdef Py_ssize_t filled = 0
    for row in rows:
        if len(row) != width:
            raise ValueError("rows of unequal length")
        for entry in row:
            flat[filled] = <uint64_t> <int64_t> entry
            filled += 1
    return flat


def combinatorics(rows, powers):
    """The lines through each singular point, sorted.

    A row holds a line's 3d integer coordinates in the power basis. ``powers[e]`` holds those of
    the generator's e-th power, for e < 3d - 2, all times one common denominator.
    """
    cdef int n = len(rows), d = len(powers[0]), i, j, k, s, t, size
    if len(powers) != 3 * d - 2:
        raise ValueError("the table needs 3d - 2 powers")
    cdef list owner = [], points = [], labels = list(range(n))
    cdef uint64_t* lines = flatten(owner, rows, 3 * d)
    cdef uint64_t* table = flatten(owner, powers, d)
    cdef uint64_t* point = <uint64_t*> allocate(owner, 15 * d * sizeof(uint64_t))
    cdef uint64_t* form = point + 6 * d
    cdef uint64_t* product = point + 9 * d
    cdef uint64_t* functional = point + 12 * d
    cdef char* met = <char*> allocate(owner, n * n)
    cdef int* through = <int*> allocate(owner, n * sizeof(int))
    cdef uint64_t value
    memset(met, 0, n * n)

    # One mix of the coordinates rules out nearly every line in O(d) steps; the rest are checked in full.
    for i in range(3 * d - 2):
        functional[i] = 0
        for j in range(d):
            functional[i] = functional[i] * 0x9E3779B97F4A7C15ULL + table[i * d + j]

    for i in range(n):
        PyErr_CheckSignals()
        for j in range(i + 1, n):
            if met[i * n + j]:
                continue
            cross(point, lines + 3 * d * i, lines + 3 * d * j, d)
            pair_with(form, point, functional, d)
            through[0], through[1], size = i, j, 2
            for k in range(j + 1, n):
                if d == 1:
                    value = form[0] * lines[3 * k] + form[1] * lines[3 * k + 1] + form[2] * lines[3 * k + 2]
                else:
                    value = 0
                    for s in range(3 * d):
                        value += form[s] * lines[3 * d * k + s]
                if value == 0 and lies_on(point, lines + 3 * d * k, table, product, d):
                    through[size] = k
                    size += 1
            found = PyTuple_New(size)
            for s in range(size):
                label = labels[through[s]]
                Py_INCREF(label)
                PyTuple_SET_ITEM(found, s, label)
                for t in range(s + 1, size):
                    met[through[s] * n + through[t]] = True
            points.append(found)
    return tuple(points)
