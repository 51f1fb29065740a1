"""What all the pictures share: the colours of the lines, and the frame."""

from collections.abc import Iterable
from colorsys import hsv_to_rgb
from typing import Any

from sage.all import Graphics, text


def colour(line: int) -> tuple[float, float, float]:
    """The colour of a line, the same in every picture. Steps of the golden angle keep neighbours apart."""
    return hsv_to_rgb((0.6 + 0.381966 * line) % 1, 0.85, (0.8, 0.55)[line // 5 % 2])


def label(line: int, place: tuple[float, float], size: int = 10) -> Any:
    """The index of a line, in its colour."""
    return text(str(line), place, color=colour(line), fontsize=size, fontweight="bold", zorder=10)


def picture(parts: Iterable[Any], title: str, size: tuple[float, float], options: dict[str, Any]) -> Any:
    """The parts as one picture. Summing them would take quadratic time."""
    whole = Graphics()
    for part in parts:
        for primitive in part:
            whole.add_primitive(primitive)
    whole._set_extra_kwds({"axes": False, "title": title, "figsize": size, **options})
    whole.set_aspect_ratio(options.get("aspect_ratio", 1))
    return whole
