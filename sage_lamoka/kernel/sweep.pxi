cdef struct Sweep:
    int n
    Cell* start  # sorted by x
    Cell* end
    char* meets  # which strands pass through the singular point
    int* order
    uint64_t* crossings
    uint64_t* spare
    int first  # the result's s: where the meeting strands end, from 1


cdef int prepare(Sweep* sweep, list owner, int n) except -1:
    if not 0 < n < 1 << 15:
        raise ValueError("the compiled kernel takes 1 to 32767 strands")
    cdef size_t pairs = <size_t> n * (n - 1) // 2
    sweep.n = n
    sweep.start = <Cell*> allocate(owner, 2 * n * sizeof(Cell))
    sweep.end = sweep.start + n
    sweep.meets = <char*> allocate(owner, n)
    sweep.order = <int*> allocate(owner, n * sizeof(int))
    sweep.crossings = <uint64_t*> allocate(owner, 2 * pairs * sizeof(uint64_t))
    sweep.spare = sweep.crossings + pairs
    return 0


cdef Py_ssize_t find_crossings(Sweep* sweep, int64_t gap, int16_t* letters) noexcept nogil:
    """Count and list the crossings, or return -1 if the tubes of one are not disjoint.

    An insertion sort of the end points meets each crossing once. It leaves their order in
    ``sweep.order``, and a reduced word of their permutation in ``letters``.
    """
    cdef Cell* start = sweep.start
    cdef Cell* end = sweep.end
    cdef int* order = sweep.order
    cdef uint64_t* crossings = sweep.crossings
    cdef Cell here, there
    cdef Py_ssize_t count = 0, u, v, j
    cdef int sign
    for v in range(sweep.n):
        j, here, there = v, start[v], end[v]
        while j > 0:
            u = order[j - 1]
            if end[u].x <= there.x:
                break
            sign = crossing_sign(start[u].x - here.x, start[u].y - here.y, end[u].x - there.x, end[u].y - there.y, gap)
            if sign < 0:
                return -1
            order[j], letters[count], crossings[count] = u, j, v << 16 | u << 1 | sign
            count += 1
            j -= 1
        order[j] = v
    return count


cdef bint columns_are_apart(Sweep* sweep, int64_t gap) noexcept nogil:
    cdef int j, u, v
    for j in range(1, sweep.n):
        u, v = sweep.order[j - 1], sweep.order[j]
        if sweep.start[j].x - sweep.start[j - 1].x <= gap:
            return False
        if sweep.end[v].x - sweep.end[u].x <= gap and not (sweep.meets[u] and sweep.meets[v]):
            return False
    return True


cdef Py_ssize_t spell(Sweep* sweep, int64_t radius, int16_t* letters) noexcept nogil:
    """Write the word of one path and return its length, or -1 if the grids are not good."""
    cdef Py_ssize_t count = find_crossings(sweep, 2 * radius, letters), positive = 0, i
    if count < 0 or not columns_are_apart(sweep, 2 * radius):
        return -1
    cdef uint64_t* crossings = sweep.crossings
    cdef int* position = sweep.order
    cdef int u, v, j
    sweep.first = 0
    for j in range(sweep.n):
        if sweep.meets[sweep.order[j]]:
            sweep.first = j + 1
            break

    # With one sign throughout, every reduced word of the permutation is the same braid (Matsumoto).
    for i in range(count):
        positive += crossings[i] & 1
    if positive == 0:
        for i in range(count):
            letters[i] = -letters[i]
    elif positive < count:
        sort_by_time(crossings, sweep.spare, count, sweep.start, sweep.end)
        for u in range(sweep.n):
            position[u] = u + 1
        for i in range(count):
            u, v = left_of(crossings[i]), right_of(crossings[i])
            j = position[u]
            position[u], position[v] = j + 1, j
            letters[i] = (2 * <int> (crossings[i] & 1) - 1) * j
    return count
