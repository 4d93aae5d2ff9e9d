"""Read x, y and a value from a CSV file, as spreadsheets and loggers write them."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Sequence
from pathlib import Path

from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.files import read_text
from newton_seeker.settings.schema import suggestion

MAX_BYTES = 200_000_000
MAX_ROWS = 2_000_000

_TITLE_LINES = 100
_METRES = {"": 1.0, "m": 1.0, "cm": 0.01, "mm": 0.001}
_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-"}
_NOT_VALUES = re.compile(r"|unnamed: \d+|index|id|#|t|ts|time|timestamp|z|heading|yaw|theta")
_HEADING = re.compile(r"#?\s*(?P<name>.+?)\s*(?:[(\[]\s*(?P<unit>.*?)\s*[)\]])?")
_MEANT_AS_NUMBER = re.compile(
    r"\s*[(<>]?[-+−–]?[\d.,]+(?:[eE][-+]?\d+)?[)-]?\s*(?:dbm?|lu?x|%)?\s*", re.I
)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '’\u202f])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")


def read_samples(path: Path, column: str = "") -> list[tuple[float, float, float]]:
    """The rows that have x, y and a value. `column` names the values if more than one could."""
    return [(x, y, value) for x, y, value in _read_rows(path, column)]


def read_outline(path: Path) -> list[tuple[float, float]]:
    """The corners of a polygon, from the columns x and y."""
    corners = [(x, y) for x, y in _read_rows(path, None)]
    if len(set(corners)) < 3:
        raise SeekerError(f"{path} needs three corners or more")
    return corners


def value_columns(path: Path) -> list[str]:
    """The names of the columns that could hold values."""
    stream = io.StringIO(read_text(path, MAX_BYTES))
    line, delimiter, header = _find_header(stream, path)
    names = _candidates([_split_heading(cell)[0] for cell in header], _peek(stream, delimiter))
    if not names:
        raise SeekerError(f"{path}, line {line}: no column holds values")
    return names


def _read_rows(path: Path, column: str | None) -> list[list[float]]:
    """x, y and, unless `column` is None, the value."""
    text = read_text(path, MAX_BYTES)
    if text.count("\n") > MAX_ROWS + _TITLE_LINES:
        raise SeekerError(f"{path} has more than the limit of {MAX_ROWS:,} rows")
    stream = io.StringIO(text)
    header_line, delimiter, header = _find_header(stream, path)
    try:
        places, scales = _choose_columns(header, _peek(stream, delimiter), column)
    except SeekerError as error:
        raise SeekerError(f"{path}, line {header_line}: {error}") from None

    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    numbers, samples = _Numbers(), []
    try:
        for row in reader:
            if row == header or (row and row[0].startswith("#") and len(row[0]) > 1):
                continue
            if any(cell.strip() for cell in row[len(header) :]):
                raise SeekerError(
                    f"{len(row)} cells under {len(header)} names; "
                    "if the numbers have decimal commas, separate the cells with semicolons"
                )
            cells = [row[place].strip() if place < len(row) else "" for place in places]
            if not any(cell.lower() in _MISSING for cell in cells):
                line = header_line + reader.line_num
                x, y, *value = (numbers.parse(cell, line) for cell in cells)
                samples.append([x * scales[0], y * scales[1], *value])
            elif column is None and any(cells):
                raise SeekerError("a corner lacks x or y")
    except (SeekerError, csv.Error) as error:
        raise SeekerError(f"{path}, line {header_line + reader.line_num}: {error}") from None
    if not samples and column is not None:
        empty = header[places[-1]].strip()
        raise SeekerError(f"{path}: no row has numbers under all of x, y and {empty}")
    if numbers.doubtful and delimiter != ";":
        line, cell = numbers.doubtful
        raise SeekerError(
            f"{path}, line {line}: the comma in {cell} may mark decimals or thousands; "
            "save the file without thousands separators, and with decimal points"
        )
    return samples


def _split_heading(cell: str) -> tuple[str, str]:
    plain = re.sub(r"^([xy])[_ /]+(m|cm|mm)$", r"\1(\2)", cell.strip().lower())
    match = _HEADING.fullmatch(plain)
    return (match["name"], match["unit"] or "") if match else ("", "")


def _find_header(stream: io.StringIO, path: Path) -> tuple[int, str, list[str]]:
    for number in range(1, _TITLE_LINES + 1):
        start = stream.tell()
        for delimiter in ",;\t| ":
            stream.seek(start)
            cells = _cells(stream, delimiter)
            if {"x", "y"} <= {_split_heading(cell)[0] for cell in cells}:
                # A title such as "Signal by x and y" is words between spaces too.
                below = _peek(stream, delimiter)[0]
                if delimiter != " " or (len(below) > 2 and not any(map(_is_word, below))):
                    return number, delimiter, cells
    raise SeekerError(
        f"{path}, line 1: no header with columns x and y in the first {_TITLE_LINES} lines"
    )


def _peek(stream: io.StringIO, delimiter: str) -> list[list[str]]:
    """The next few rows, which stay unread."""
    place = stream.tell()
    rows = [_cells(stream, delimiter) for _ in range(20)]
    stream.seek(place)
    return rows


def _cells(stream: io.StringIO, delimiter: str) -> list[str]:
    line = stream.readline().strip("\n")[:100_000]
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])


def _is_word(cell: str) -> bool:
    return cell.strip().lower() not in _MISSING and not _MEANT_AS_NUMBER.fullmatch(cell)


def _filled(names: Sequence[str], rows: list[list[str]]) -> set[str]:
    return {n for row in rows for n, cell in zip(names, row) if _MEANT_AS_NUMBER.fullmatch(cell)}


def _candidates(names: Sequence[str], rows: list[list[str]]) -> list[str]:
    named = [name for name in names if name not in ("x", "y") and not _NOT_VALUES.fullmatch(name)]
    words = {name for row in rows for name, cell in zip(names, row) if _is_word(cell)}
    return [name for name in named if name not in words - _filled(names, rows)] or named


def _value_column(names: Sequence[str], rows: list[list[str]], column: str) -> str:
    others = [name for name in names if name not in ("x", "y")]
    candidates, filled = _candidates(names, rows), _filled(names, rows)
    empty = [name for name in candidates if name not in filled]
    if column:
        wanted = _split_heading(column)[0]
        if wanted not in others:
            raise SeekerError(f"no column {column}{suggestion(wanted, others)}")
    elif "value" in others:
        wanted = "value"
    elif len(candidates) == 1 or (not candidates and "z" in others):
        wanted = (candidates or ["z"])[0]
    elif not any(map(any, rows)):
        raise SeekerError("there are no rows below this header")
    elif empty or not filled & set(others):
        where = " or ".join(empty) or "any name but x and y"
        usable = " or ".join(name for name in candidates if name in filled)
        cure = f"; to read {usable}, set field.column" if usable else ""
        raise SeekerError(f"no numbers stand under {where} in the first rows{cure}")
    else:
        among = f" to one of {', '.join(candidates)}" if candidates else ", or name one `value`"
        raise SeekerError(f"cannot tell which column holds the values; set field.column{among}")
    return wanted


def _choose_columns(
    header: list[str], rows: list[list[str]], column: str | None
) -> tuple[list[int], list[float]]:
    names, units = zip(*map(_split_heading, header))
    wanted = ["x", "y"] if column is None else ["x", "y", _value_column(names, rows, column)]
    for name in wanted:
        if names.count(name) > 1:
            raise SeekerError(f"there are two columns called {name}")
    places = [names.index(name) for name in wanted]
    for place in places[:2]:
        if units[place] not in _METRES:
            raise SeekerError(f"{header[place]} must be in m, cm or mm")
    return places, [_METRES[units[place]] for place in places[:2]]


class _Numbers:
    """Parses cells, and holds the whole file to one decimal mark."""

    def __init__(self) -> None:
        self.doubtful: tuple[int, str] | None = None  # set while every comma may be 1,234
        self._mark, self._mark_line = "", 0

    def parse(self, cell: str, line: int) -> float:
        text, grouped = cell, _GROUPED.fullmatch(cell)
        if grouped and (grouped[2] or grouped[1] not in ".," or cell.count(grouped[1]) > 1):
            text, grouped = cell.replace(grouped[1], ""), None
        try:
            number = float(text.replace(",", ".").replace("_", "?"))
        except ValueError:
            raise SeekerError(f"{cell[:40]!r} is not a number") from None
        if not math.isfinite(number) or abs(number) > 1e30:
            raise SeekerError(f"{cell[:40]!r} is not a finite number")
        mark = "," if "," in text else "." if "." in text else ""
        if mark and not self._mark:
            self._mark, self._mark_line = mark, line
            self.doubtful = (line, cell) if mark == "," else None
        if mark and mark != self._mark:
            raise SeekerError(
                f"{cell} has {mark!r} where line {self._mark_line} has {self._mark!r} as its "
                "decimal mark; save the file with one mark and no thousands separators"
            )
        if mark and not grouped:
            self.doubtful = None
        return number
