"""Read a map in map_server's format: a YAML file that names an image."""

from __future__ import annotations

import functools
import os
import re
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

import numpy as np

from newton_seeker.control.motion import Pose
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.files import MAX_YAML_BYTES, Document, read_text
from newton_seeker.settings.schema import Spec
from newton_seeker.world.field_file import load_field
from newton_seeker.world.file_version import file_version
from newton_seeker.world.grid import Grid, Mask
from newton_seeker.world.map_image import read_image

MAX_CELLS = 25_000_000
MAX_SIDE = 1000.0  # m

_UNMAPPED = 205  # the grey in which map_saver draws unknown cells
_ENTRIES = {
    "image": Spec("", "", ""),
    "resolution": Spec(0.05, "m", "", low=0.001, high=10.0),
    "mode": Spec("trinary", "", "", choices=("trinary", "scale", "raw")),
    "occupied_thresh": Spec(0.65, "", "", high=1.0),
    "free_thresh": Spec(0.196, "", "", high=1.0),
}
_NUMBER, _FLAG = Spec(0.0, "", "", low=-1e7, high=1e7), Spec(False, "", "")


class _Header(NamedTuple):
    image: Path
    resolution: float
    mode: str
    occupied_thresh: float
    free_thresh: float
    origin: Pose
    negate: bool
    named: Path  # the image as the YAML file names it


def load_map(path: Path) -> Grid:
    """The map's free cells. Occupied and unknown ones are solid. A field's .npz is a map too."""
    if path.suffix.lower() == ".npz":
        return load_field(path).grid
    header = _read_header(path)
    return _read_grid(header, path, file_version(header.image))


def map_files(path: Path) -> list[Path]:
    """The YAML file and its image."""
    if path.suffix.lower() == ".npz":
        return [path]
    return [path, _read_header(path).image]


def map_notes(path: Path) -> list[str]:
    """What the user should know about how the map is read."""
    if path.suffix.lower() == ".npz":
        return []
    header, grid, notes = _read_header(path), load_map(path), []
    if header.image != header.named:
        notes.append(
            f"{path} names the image {header.named}, which is not there; using {header.image}"
        )
    if (grid.doubtful & ~grid.solid).any():
        notes.append(
            f"with free_thresh: {header.free_thresh:g}, the unmapped grey of {path} counts as "
            "free floor; set free_thresh: 0.196 to keep the robot off it"
        )
    return notes


def _read_header(path: Path) -> _Header:
    if path.suffix.lower() in (".pgm", ".png", ".bmp"):
        raise SeekerError(f"{path} is the map's image; give the YAML file that names it")
    # OpenCV begins a file with this line, which is not YAML.
    text = re.sub(r"\A%YAML:1\.\d", "", read_text(path, MAX_YAML_BYTES))
    document = Document(text, str(path))
    given = document.mapping()
    for key in ("image", "resolution", "origin"):
        if not given.get(key):
            raise SeekerError(f"{path} has no `{key}:`, which a map_server map needs")

    def entry(key: str, spec: Spec, value: object) -> Any:
        try:
            return spec.convert(key, value)
        except SeekerError as error:
            raise document.error((key,), error) from None

    values = {
        key: entry(key, spec, given.get(key) or spec.default) for key, spec in _ENTRIES.items()
    }
    if not isinstance(given["origin"], list) or len(given["origin"]) != 3:
        raise document.error(("origin",), "origin must be [x, y, yaw]")
    x, y, yaw = given["origin"]
    if str(yaw).lower().lstrip("+-.") == "nan":  # as some savers write for no rotation
        yaw = 0.0
    x, y, yaw = (entry("origin", _NUMBER, number) for number in (x, y, yaw))
    negate = given.get("negate") or "0"
    negate = entry("negate", _FLAG if str(negate).isalpha() else _NUMBER, negate)
    named = path.parent / os.path.expanduser(values["image"])  # noqa: PTH111 (~user may be unknown)
    beside = path.parent / PureWindowsPath(values["image"]).name  # which takes both slashes
    values["image"] = beside if not file_version(named) and beside.is_file() else named
    return _Header(**values, origin=(x, y, yaw), negate=bool(negate), named=named)


@functools.lru_cache(maxsize=4)
def _read_grid(header: _Header, path: Path, version: object) -> Grid:
    def check_size(width: int, height: int) -> None:
        if width * height > MAX_CELLS or max(width, height) * header.resolution > MAX_SIDE:
            raise SeekerError(
                f"the map is larger than the limit of {MAX_CELLS:,} cells and {MAX_SIDE:g} m a "
                "side; crop it, or save it at a coarser resolution"
            )

    try:
        grey, opaque = read_image(header.image, check_size)
    except SeekerError as error:
        raise SeekerError(f"{path}: {error}") from None
    free = _free_greys(header)[grey]
    if header.mode != "raw":
        free &= opaque
    if not free.any():
        raise SeekerError(f"{path}: no cell of the map is free; check negate and free_thresh")
    unmapped = grey == _UNMAPPED
    doubtful = unmapped[::-1] if (free & ~unmapped).any() else None
    return Grid(free[::-1], header.resolution, header.origin, doubtful)


def _free_greys(header: _Header) -> Mask:
    """Which of the 256 greys are free, by the rules of nav2_map_server's map_io.cpp."""
    greys, low = np.arange(256), header.free_thresh
    if header.mode == "raw":  # the grey is the percentage, and over 100 is unknown
        return greys <= min(100.0 * low, 99.0)
    occupancy = (greys if header.negate else 255 - greys) / 255.0
    if header.mode == "scale":  # what lies between the thresholds is rounded to whole percent
        low += 0.005 * max(header.occupied_thresh - low, 0.0)
    return occupancy <= low
