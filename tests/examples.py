"""Arrangements for the tests, and checks that do not use the package's own word problem."""

import json
from functools import cache
from importlib.resources import files
from random import Random

from hypothesis import strategies as st
from sage.all import CC, QQ, ZZ, CyclotomicField, NumberField, QuadraticField, matrix, polygen

from sage_lamoka import LineArrangement


@cache
def data_rows(collection):
    text = (files("sage_lamoka") / "data" / f"{collection}.jsonl").read_text()
    return {row["name"]: row for row in map(json.loads, text.splitlines())}


def from_row(row):
    if len(row["minpoly"]) == 2:
        return LineArrangement([[QQ(entry[0]) for entry in line] for line in row["lines"]])
    field = NumberField(QQ["t"](row["minpoly"]), "a")
    lines = [[field([QQ(c) for c in entry]) for entry in line] for line in row["lines"]]
    return LineArrangement(lines, embedding=CC(*row["root"]))


@cache
def named(name):
    return from_row(data_rows("named")[name])


def disguised(arrangement, seed):
    """The same arrangement with its lines shuffled, in other coordinates."""
    random = Random(seed)
    while not (change := matrix(ZZ, 3, 3, [random.randint(-4, 4) for _ in range(9)])).det():
        pass
    lines = [line * change for line in arrangement]
    random.shuffle(lines)
    return LineArrangement(lines)


def artin_images(strands, word):
    """Artin's action of a braid word on the free group, which is faithful."""
    images = [[j] for j in range(1, strands + 1)]
    for letter in reversed(list(word)):
        j = abs(letter) - 1
        u, v = images[j], images[j + 1]
        outer, inner = (u, v) if letter > 0 else ([-x for x in reversed(v)], u)
        conjugate = []
        for x in [*outer, *inner, *(-x for x in reversed(outer))]:
            conjugate.pop() if conjugate and conjugate[-1] == -x else conjugate.append(x)
        images[j : j + 2] = (conjugate, u) if letter > 0 else (v, conjugate)
    return images


def is_full_twist(monodromy):
    n = len(monodromy.strands())
    word = [letter for braid in monodromy for letter in map(int, braid.Tietze())]
    return artin_images(n, word) == artin_images(n, list(range(1, n)) * n)


def points_of(monodromy):
    return tuple(sorted(tuple(sorted(monodromy.lines_through(i))) for i in range(len(monodromy))))


t = polygen(QQ)
FIELDS = [
    QQ,
    QuadraticField(5),
    QuadraticField(-1, "I"),
    CyclotomicField(3),
    CyclotomicField(5),
    NumberField(t**3 - 2, "c", embedding=CC(1)),
    NumberField(2 * t**3 - t + 3, "d", embedding=CC(0.6, 0.9)),
]


@st.composite
def arrangements(draw, least=2, most=8, fields=tuple(FIELDS)):
    """Small coefficients, so that multiple points are common."""
    field = draw(st.sampled_from(fields))
    g = field.gen()
    number = st.sampled_from([0, 0, 0, 1, 1, -1, 2, QQ((1, 2)), g, -g, g * g, g + 1, 3 * g - 7]).map(field)
    line = st.tuples(number, number, number).filter(any)

    def direction(triple):
        return tuple(entry / next(filter(None, triple)) for entry in triple)

    return LineArrangement(draw(st.lists(line, min_size=least, max_size=most, unique_by=direction)))


def braid_words(strands, length=12):
    return st.lists(st.sampled_from([j for j in range(1 - strands, strands) if j]), max_size=length)
