"""The table of control laws. A new law is a file in `control/laws/`, and a line here."""

from __future__ import annotations

from typing import NamedTuple


class LawEntry(NamedTuple):
    """A law's class is in the file that has the law's name."""

    class_name: str
    recipe: str  # the law whose entries in `recipes.RECIPES` give its gains
    explores: bool = False  # it keeps a map, and so uses odometry unasked


LAW_TABLE = {
    "newton": LawEntry("Newton", recipe="newton"),
    "gradient": LawEntry("Gradient", recipe="gradient"),
    "fitted_newton": LawEntry("FittedNewton", recipe="fitted_newton"),
    "search": LawEntry("Search", recipe="fitted_newton", explores=True),
}
