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


cdef Py_ssize_t spell(Sweep* sweep, int64_t radius, int16_t* letters) noexcept nogil:
    """Write the word of one path and return its length, or -1 if the grids are not good."""
    cdef Cell* start = sweep.start
    cdef Cell* end = sweep.end
    cdef int* order = sweep.order
    cdef uint64_t* crossings = sweep.crossings
    cdef int64_t gap = 2 * radius, x
    cdef Py_ssize_t count = 0, positive = 0, i
    cdef int n = sweep.n, u, v, j, sign

    # An insertion sort of the end points meets each crossing once, and spells their permutation.
    for v in range(n):
        if v and start[v].x - start[v - 1].x <= gap:
            return -1
        j, x = v, end[v].x
        while j > 0 and end[order[j - 1]].x > x:
            u = order[j] = order[j - 1]
            sign = crossing_sign(
                start[u].x - start[v].x, start[u].y - start[v].y, end[u].x - x, end[u].y - end[v].y, gap
            )
            if sign == 0:
                return -1
            crossings[count] = (<uint64_t> v << 16) | (u << 1) | (sign > 0)
            letters[count] = sign * j
            positive += sign > 0
            count += 1
            j -= 1
        order[j] = v

    sweep.first = 0
    for j in range(n - 1, -1, -1):
        if sweep.meets[order[j]]:
            sweep.first = j + 1
        if j and end[order[j]].x - end[order[j - 1]].x <= gap:
            if not (sweep.meets[order[j]] and sweep.meets[order[j - 1]]):
                return -1

    # With one sign throughout, every reduced word of the permutation is the same braid (Matsumoto).
    if positive == 0 or positive == count:
        return count

    for i in range(count):
        u, v = left_of(crossings[i]), right_of(crossings[i])
        crossings[i] |= time_key(start[u].x - start[v].x, end[u].x - end[v].x) << 32
    sort_by_time(crossings, sweep.spare, count, start, end)
    cdef int* position = order
    for u in range(n):
        position[u] = u + 1
    for i in range(count):
        u, v = left_of(crossings[i]), right_of(crossings[i])
        j = position[u]
        position[u], position[v] = j + 1, j
        letters[i] = (2 * <int> (crossings[i] & 1) - 1) * j
    return count
