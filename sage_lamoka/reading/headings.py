"""Title and header rows. A row that might be a mistyped line is neither: it becomes an error."""

import itertools
import re
from collections.abc import Sequence

from .algebra import FUNCTIONS

_GREEK = "alpha beta gamma delta epsilon eta theta lambda mu nu xi pi rho sigma tau phi chi psi omega"
_VALUES = "frac log nan inf infinity null none true false"
_MATHEMATICAL = {*map(str.lower, FUNCTIONS), *_GREEK.split(), *_VALUES.split()}
_COLUMNS = (
    {"a": 0, "b": 1, "c": 2},
    {"x": 0, "y": 1, "z": 2, "1": 2},
)
_FILLERS = re.compile(r"\(.*\)|\b(?:coefficients?|coeffs?|coef|of|term)\b")


def _is_word(token: str) -> bool:
    token = token.lower()
    return len(token) > 1 and token.isalpha() and token not in _MATHEMATICAL and not re.fullmatch("[ixyz]+", token)


def is_title(row: str) -> bool:
    """Whether a row is prose: it opens with a word, and nothing in it looks like a line."""
    tokens = re.findall(r"[^\s,;:\"'()\[\]]+", row.replace("\ufffd", "e"))
    if not tokens or "=" in row.partition(":")[2]:
        return False
    words = [all(map(_is_word, re.split("[-_.]", token.strip(".!")))) for token in tokens]
    prose = any(first and second for first, second in itertools.pairwise(words))
    numbers = sum(bool(re.fullmatch(r"[-+]?[0-9./]+", token)) for token in tokens)
    if numbers and (len(tokens) == 3 or (numbers >= 3 and not prose)):
        return False
    if prose and ":" not in row:
        return True
    algebraic = re.search(r"[-+*/^=]\s|[+*^=]|(?<![^\W\d])[xyz]\b", row)
    return words[0] and not algebraic


def header_columns(names: Sequence[str]) -> list[int] | None:
    """The columns of `a`, `b` and `c`, if these cells are a header that names them."""
    names = [_FILLERS.sub("", name.lower().replace("_", " ")).strip(" .") for name in names]
    for columns in _COLUMNS:
        roles = [2 if name in ("const", "constant") else columns.get(name) for name in names]
        # Names and remarks may stand beside them, but nothing that could be a fourth coefficient.
        others = [name for name, role in zip(names, roles) if role is None and name not in ("", "i", "k", "n")]
        if sorted(role for role in roles if role is not None) == [0, 1, 2] and all(
            _is_word(name.partition(" ")[0]) for name in others
        ):
            return [roles.index(role) for role in range(3)]
    numbered = re.fullmatch(r"(?!sqrt|zeta)([a-z]+ ?)(?:0,\1(?:1),\1(?:2)|1,\1(?:2),\1(?:3))", ",".join(names))
    return [0, 1, 2] if numbered else None
