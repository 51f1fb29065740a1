// The baseline: a sweep that lists all crossings, checks C1 and C2, and sorts them by comparison.
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <vector>

struct Crossing {
    int64_t numerator, denominator;
    int left, right, sign;
};

// Each path has n rows (x, y) over p, then n over q. Returns the number of letters, or -1.
extern "C" int64_t plain_sweep(const int64_t* grids, int n, int paths, int64_t gap, int16_t* letters) {
    std::vector<Crossing> crossings;
    std::vector<int> position(n);
    int64_t total = 0;
    for (int path = 0; path < paths; ++path) {
        const int64_t *start = grids + 4 * n * path, *end = start + 2 * n;
        crossings.clear();
        for (int v = 0; v < n; ++v) {
            position[v] = v + 1;
            for (int u = 0; u < v; ++u) {
                int64_t a = start[2 * u] - start[2 * v], c = end[2 * u] - end[2 * v];
                if (c <= 0) continue;
                int64_t b = start[2 * u + 1] - start[2 * v + 1], d = end[2 * u + 1] - end[2 * v + 1];
                __int128 det = (__int128)a * d - (__int128)b * c;
                bool c1 = std::min(b, d) > gap || std::max(b, d) < -gap;
                if (!c1 && (det < 0 ? -det : det) <= (__int128)gap * (c - a + std::llabs(b - d))) return -1;
                crossings.push_back({-a, c - a, u, v, det > 0 ? 1 : -1});
            }
        }
        std::sort(crossings.begin(), crossings.end(), [](const Crossing& s, const Crossing& t) {
            __int128 first = (__int128)s.numerator * t.denominator, second = (__int128)t.numerator * s.denominator;
            return first != second ? first < second : s.right != t.right ? s.right < t.right : s.left < t.left;
        });
        for (const Crossing& crossing : crossings) {
            letters[total++] = crossing.sign * position[crossing.left];
            std::swap(position[crossing.left], position[crossing.right]);
        }
    }
    return total;
}
