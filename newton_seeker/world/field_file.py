"""Read and write a field that is given as a grid, in NumPy's .npz format."""

from __future__ import annotations

import functools
import math
import tokenize
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from newton_seeker.settings.errors import SeekerError
from newton_seeker.world.file_version import file_version
from newton_seeker.world.grid import Array, Grid, Mask

FORMAT = 1
CELL = 0.05  # m, unless the file gives another
MAX_CELLS = 4_000_000

_NEEDED = ("solid", "value", "source")
_OPTIONAL = ("format", "signal", "foot", "origin", "cell")
# What zipfile and NumPy raise for bytes that are not what they should be.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, tokenize.TokenError, EOFError, KeyError, OSError),
    *(RuntimeError, SyntaxError, TypeError, ValueError),
)


@dataclass(frozen=True, eq=False)
class FieldFile:
    """Element [i, j] of `solid` and `value` lies at `origin` + `cell`·(i, j)."""

    signal: str  # light, in lux, or radio, as path gain in dB
    solid: Mask
    value: Array
    source: tuple[float, float, float]  # x, y and height
    foot: tuple[float, float]  # the nearest place to the source at which a robot can stand
    origin: tuple[float, float] = (0.0, 0.0)
    cell: float = CELL

    def grid_of(self, solid: Mask) -> Grid:
        """An array like `solid` as a floor."""
        x, y = (along - 0.5 * self.cell for along in self.origin)
        return Grid(~solid.T, self.cell, (x, y, 0.0))

    @functools.cached_property
    def grid(self) -> Grid:
        """What the lidar and the base meet."""
        return self.grid_of(self.solid)

    def write(self, path: Path) -> None:
        """Values keep three digits, which is finer than the solvers' own noise."""
        # The needed arrays go last, since a damaged zip directory can hide its last entries.
        arrays: dict[str, Any] = {name: getattr(self, name) for name in (*_OPTIONAL[1:], *_NEEDED)}
        arrays["value"] = np.minimum(self.value, np.finfo(np.float16).max).astype(np.float16)
        with path.open("wb") as file:
            np.savez_compressed(file, format=FORMAT, **arrays)


def load_field(path: Path) -> FieldFile:
    """The file's contents, checked. It is read again only if it has changed."""
    return _load(path, file_version(path))


@functools.lru_cache(maxsize=16)
def _load(path: Path, version: object) -> FieldFile:
    if not path.is_file():
        raise SeekerError(f"cannot read {path}: there is no such file")
    try:
        return _checked(_read_arrays(path))
    except SeekerError as error:
        raise SeekerError(f"{path}: {error}") from None


def _read_arrays(path: Path) -> dict[str, NDArray[Any]]:
    try:
        with zipfile.ZipFile(path) as archive:
            for (
                member
            ) in archive.infolist():  # this finds a damaged name, which would hide an array
                archive.open(member).close()
            names = [name for name in _NEEDED + _OPTIONAL if f"{name}.npy" in archive.namelist()]
            return {name: _read_array(archive, name) for name in names}
    except SeekerError:
        raise
    except PermissionError as error:
        raise SeekerError(str(error.strerror)) from None
    except _DAMAGE as error:
        raise SeekerError(f"it is not an .npz file, or it is damaged ({error})") from None


def _read_array(archive: zipfile.ZipFile, name: str) -> NDArray[Any]:
    """The header is checked first, so that a huge array is never unpacked."""
    npy: Any = np.lib.format
    with archive.open(f"{name}.npy") as file:
        major = npy.read_magic(file)[0]
        shape, _, kind = (npy.read_array_header_2_0, npy.read_array_header_1_0)[major == 1](file)
        if kind.hasobject:
            raise SeekerError(f"`{name}` holds pickled objects, which are not safe to read")
        if math.prod(shape) > MAX_CELLS or math.prod(shape) * kind.itemsize > 16 * MAX_CELLS:
            raise SeekerError(f"`{name}` is larger than the limit of {MAX_CELLS:,} cells")
        file.seek(0)
        array = np.asarray(npy.read_array(file, allow_pickle=False))
        file.read(1)  # at the end, zipfile tests the checksum
        return array


def _numbers(name: str, array: NDArray[Any], *sizes: int) -> list[float]:
    if array.dtype.kind not in "iuf" or array.size not in sizes or not (abs(array) < 1e6).all():
        count = "a finite number" if sizes == (1,) else f"{sizes[0]} finite numbers"
        raise SeekerError(f"`{name}` must be {count}")
    return list(map(float, array.flat))


def _checked(arrays: dict[str, NDArray[Any]]) -> FieldFile:
    def numbers(name: str, default: object, *sizes: int) -> list[float]:
        return _numbers(name, arrays.get(name, np.array(default)), *sizes)

    if (version := numbers("format", FORMAT, 1)[0]) != FORMAT:
        raise SeekerError(f"it has format {version:g}, and this version reads format {FORMAT}")
    for name in _NEEDED:
        if name not in arrays:
            raise SeekerError(f"it has no array `{name}`; a field needs {', '.join(_NEEDED)}")
    solid, value = arrays["solid"], arrays["value"]
    if solid.ndim != 2 or min(solid.shape) < 2 or value.shape != solid.shape:
        raise SeekerError(
            f"`solid` has the shape {solid.shape} and `value` has {value.shape}: "
            "they must be grids of the same size, at least 2 by 2"
        )
    if solid.dtype.kind not in "biuf" or not np.isin(solid, (0, 1)).all():
        raise SeekerError("`solid` must hold only true and false, or 1 and 0")
    solid = solid.astype(bool)
    if solid.all():
        raise SeekerError("every cell is solid")
    if value.dtype.kind not in "iuf":
        raise SeekerError("`value` must hold real numbers")
    value = value.astype(float)
    known = abs(value) < 1e12
    if not (known | solid).all():
        i, j = np.argwhere(~(known | solid))[0]
        raise SeekerError(f"`value` is {value[i, j]:g} at [{i}, {j}], which is free floor")
    signal = _signal(arrays.get("signal"), value[~solid])
    value[~known] = value[~solid].min()

    (cell,), (left, bottom) = numbers("cell", CELL, 1), numbers("origin", (0, 0), 2)
    if not 0.001 <= cell <= 1.0:
        raise SeekerError(f"`cell` = {cell:g} m is not allowed: it must be in [0.001, 1] m")
    x, y, height = numbers("source", (), 3)
    foot_x, foot_y = numbers("foot", (x, y), 2, 3)[:2]
    for name, place in (("source", (x, y)), ("foot", (foot_x, foot_y))):
        index = (np.subtract(place, (left, bottom)) / cell).round()
        if (index < 0).any() or (index >= solid.shape).any():
            raise SeekerError(f"`{name}` at ({place[0]:g}, {place[1]:g}) m is off the grid")
    return FieldFile(signal, solid, value, (x, y, height), (foot_x, foot_y), (left, bottom), cell)


def _signal(stated: NDArray[Any] | None, values: Array) -> str:
    """A file that does not say is told by its sign."""
    low, high = values.min(), values.max()
    fits = {"light": low >= 0, "radio": low >= -1000 and high <= 0}
    signal = ("light" if fits["light"] else "radio") if stated is None else str(stated)
    if signal not in fits:
        raise SeekerError("`signal` must be the word light or radio")
    if not fits[signal]:
        raise SeekerError(
            f"`value` runs from {low:g} to {high:g}, "
            "but light must be 0 lx or more, and radio must be from -1000 to 0 dB"
        )
    return signal
