"""Define a setting once, as a dataclass field, and check values against that definition."""

from __future__ import annotations

import difflib
import math
import numbers
import reprlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.files import Document

UNLIMITED = 1e6
"""Stands for "no limit". It is finite because ROS parameter ranges and JSON must be."""

Rows = tuple[tuple[float, ...], ...]

_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


@dataclass(frozen=True)
class Spec:
    """One setting. Its type is that of its default."""

    default: Any
    unit: str
    meaning: str
    low: float = 0.0
    high: float = UNLIMITED
    above: bool = False  # `low` itself is excluded
    below: bool = False  # `high` itself is excluded
    choices: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()  # for a table of numbers
    symbol: str = ""  # in the paper
    derived: bool = False  # worked out from other settings unless given
    fixed: bool = False  # cannot change while a node runs
    other_names: tuple[tuple[str, str], ...] = ()  # what users may type, and what to offer for it
    flat: bool = False  # a table's rows stand end to end in one list, as ROS parameters must

    @property
    def allowed(self) -> str:
        """The valid values, in words."""
        if self.choices:
            return "one of " + ", ".join(self.choices)
        if self.flat:
            return f"a list [{', '.join(self.columns)}, …] of {len(self.columns)} numbers each"
        if self.columns:
            return f"a list of [{', '.join(self.columns)}]"
        if isinstance(self.default, bool):
            return "true or false"
        if isinstance(self.default, str):
            return "text"
        kind = "a whole number" if isinstance(self.default, int) else "a number"
        left, right = "(" if self.above else "[", ")" if self.below else "]"
        return f"{kind} in {left}{self.low:g}, {self.high:g}{right}"

    def convert(self, name: str, value: object) -> Any:
        """Return `value` as this setting's type, or raise a SeekerError about `name`."""
        try:
            return self._convert(value)
        except (TypeError, ValueError, KeyError, OverflowError):
            hint = self._hint(value) if isinstance(value, str) else ""
            unit = f" {self.unit}" if self.unit else ""
            raise SeekerError(
                f"{name} = {reprlib.repr(value)} is not allowed: "
                f"it must be {self.allowed}{unit}{hint}"
            ) from None

    def _hint(self, word: str) -> str:
        for other, offer in self.other_names:
            if other in _plain(word):
                return f"; did you mean {offer}?"
        return suggestion(word, self.choices)

    def _convert(self, value: Any) -> Any:
        if self.flat:
            return tuple(cell for row in self._table(self._in_rows(value)) for cell in row)
        if self.columns:
            return self._table(value)
        if isinstance(self.default, bool):
            return _BOOLEANS[str(value).strip().lower()]
        if isinstance(self.default, str):
            if not isinstance(value, str):
                raise TypeError
            if not self.choices:
                return value
            return {_plain(choice): choice for choice in self.choices}[_plain(value)]
        number = _number(value)
        excluded = (self.above and number == self.low) or (self.below and number == self.high)
        if excluded or not self.low <= number <= self.high:
            raise ValueError
        if isinstance(self.default, int):
            if number != int(number):
                raise ValueError
            return int(number)
        return number

    def _in_rows(self, value: Any) -> list[Any]:
        if isinstance(value, str):  # as `ros2 param set` sends a list of mixed types
            try:
                value = Document(value, "").data
            except SeekerError:
                raise ValueError from None
        if isinstance(value, (str, Mapping)):
            raise TypeError
        cells, width = list(value), len(self.columns)
        if all(isinstance(cell, (list, tuple)) for cell in cells):
            return cells
        return [cells[start : start + width] for start in range(0, len(cells), width)]

    def _table(self, value: Any) -> Rows:
        if not isinstance(value, (list, tuple)):
            raise TypeError
        for row in value:
            if not isinstance(row, (list, tuple)) or len(row) != len(self.columns):
                raise ValueError
        rows = tuple(tuple(_number(cell) for cell in row) for row in value)
        if any(abs(cell) > UNLIMITED for row in rows for cell in row):
            raise ValueError
        return rows


def _plain(word: str) -> str:
    return "".join(letter for letter in word.lower() if letter.isalnum())


def _number(value: Any) -> float:
    # Text is accepted because YAML 1.1 reads 1e-3 as text.
    if isinstance(value, bool) or not isinstance(value, (numbers.Real, str)):
        raise TypeError
    number = float(value)
    if not math.isfinite(number):
        raise ValueError
    return number


def setting(default: Any, unit: str, meaning: str, **limits: Any) -> Any:
    """A dataclass field that carries its Spec."""
    return field(default=default, metadata={"spec": Spec(default, unit, meaning, **limits)})


def specs(cls: Any) -> dict[str, Spec]:
    """The settings of a dataclass, by name, in order of definition."""
    return {item.name: item.metadata["spec"] for item in fields(cls) if "spec" in item.metadata}


def suggestion(word: str, names: Iterable[str]) -> str:
    """A clause that offers the name nearest to `word`, or nothing if none is near."""
    by_ending = {name.rpartition(".")[2]: name for name in reversed(list(names))}
    nearest = difflib.get_close_matches(word.lower().rpartition(".")[2], by_ending, 1, 0.5)
    return f"; did you mean {by_ending[nearest[0]]}?" if nearest else ""


def _spelt_out(symbol: str) -> str:
    greek = {"ω": "omega", "α̃": "alphatilde", "α": "alpha", "₀": "0", "_": ""}
    for letter, word in greek.items():
        symbol = symbol.replace(letter, word)
    return symbol


def check(known: Mapping[str, Spec], values: Mapping[str, object]) -> dict[str, Any]:
    """Return `values` converted to their types. An unknown name or a wrong value raises."""
    checked = {}
    for name, value in values.items():
        if name not in known:
            symbols = {_spelt_out(spec.symbol): key for key, spec in known.items() if spec.symbol}
            meant = symbols.get(_spelt_out(str(name)))
            hint = f"; did you mean {meant}?" if meant else suggestion(str(name), known)
            raise SeekerError(
                f"unknown name {name} (set to {reprlib.repr(value)})"
                + (hint or "; `newton-seeker parameters` lists the names")
            )
        checked[name] = known[name].convert(name, value)
    return checked
