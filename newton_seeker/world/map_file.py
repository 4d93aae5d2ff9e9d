"""Read a map in map_server's format: a YAML file that names an image."""

from __future__ import annotations

import functools
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from newton_seeker.control.motion import Pose
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.files import Document
from newton_seeker.settings.schema import UNLIMITED, Spec
from newton_seeker.world.file_version import file_version
from newton_seeker.world.grid import Grid

MAX_CELLS = 25_000_000
MAX_SIDE = 1000.0  # m

_UNMAPPED = 205  # the grey in which map_saver draws unknown cells
_ENTRIES = {
    "image": Spec("", "", ""),
    "resolution": Spec(0.05, "m", "", low=0.001, high=10.0),
    "mode": Spec("trinary", "", "", choices=("trinary", "scale", "raw")),
    "occupied_thresh": Spec(0.65, "", "", high=UNLIMITED),
    "free_thresh": Spec(0.196, "", "", high=UNLIMITED),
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


def load_map(path: Path) -> Grid:
    """The map's free cells. Occupied and unknown ones are solid."""
    header = _read_header(path, file_version(path))
    return _read_grid(header, path, file_version(header.image))


def map_files(path: Path) -> list[Path]:
    """The YAML file and its image."""
    return [path, _read_header(path, file_version(path)).image]


@functools.lru_cache(maxsize=4)
def _read_header(path: Path, version: object) -> _Header:
    if path.suffix.lower() in (".pgm", ".png", ".bmp"):
        raise SeekerError(f"{path} is the map's image; give the YAML file that names it")
    document = Document.read(path)
    given = document.mapping()
    for key in ("image", "resolution", "origin"):
        if not given.get(key):
            raise SeekerError(f"{path} has no `{key}:`, which a map_server map needs")

    def entry(key: str, spec: Spec, value: object) -> Any:
        try:
            return spec.convert(key, value)
        except SeekerError as error:
            raise document.error((key,), error) from None

    values = {key: entry(key, spec, given.get(key, spec.default)) for key, spec in _ENTRIES.items()}
    if not isinstance(given["origin"], list) or len(given["origin"]) != 3:
        raise document.error(("origin",), "origin must be [x, y, yaw]")
    x, y, yaw = given["origin"]
    if str(yaw).lower().lstrip("+-.") == "nan":  # as some savers write for no rotation
        yaw = 0.0
    x, y, yaw = (entry("origin", _NUMBER, number) for number in (x, y, yaw))
    negate = given.get("negate", "0")
    negate = entry("negate", _FLAG if str(negate).isalpha() else _NUMBER, negate)
    values["image"] = path.parent / Path(values["image"]).expanduser()
    return _Header(**values, origin=(x, y, yaw), negate=bool(negate))


@functools.lru_cache(maxsize=4)
def _read_grid(header: _Header, path: Path, version: object) -> Grid:
    shade, alpha = _read_image(header, path)
    if header.mode == "raw":  # the pixel is the percentage, and over 100 is unknown
        percent = np.rint(255.0 * shade)
        free = (percent == 0) | (percent < min(100.0 * header.free_thresh, 100.0))
    else:
        if header.mode == "trinary" and alpha is not None:
            shade = 0.75 * shade + 0.25 * alpha
        occupancy = shade if header.negate else 1.0 - shade
        free = (occupancy < header.free_thresh) & (occupancy <= header.occupied_thresh)
        if header.mode == "scale" and alpha is not None:
            free &= alpha == 1.0
    if not free.any():
        raise SeekerError(f"{path}: no cell of the map is free; check negate and free_thresh")
    unmapped = np.rint(255.0 * shade) == _UNMAPPED
    doubtful = unmapped[::-1] if (free & ~unmapped).any() else None
    return Grid(free[::-1], header.resolution, header.origin, doubtful)


def _read_image(header: _Header, path: Path) -> tuple[NDArray[Any], NDArray[Any] | None]:
    """The mean of the colours, and the opacity if there is one, from 0 to 1 and from the top."""
    from PIL import Image, UnidentifiedImageError

    problem = f"{path}: cannot read its image {header.image}"
    too_large = (
        f"{path}: the map is larger than the limit of {MAX_CELLS:,} cells and {MAX_SIDE:g} m a "
        "side; crop it, or save it at a coarser resolution"
    )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            image = Image.open(header.image, formats=("PPM", "PNG", "BMP", "JPEG", "TIFF", "GIF"))
        with image:
            width, height = image.size
            if width * height > MAX_CELLS or max(width, height) * header.resolution > MAX_SIDE:
                raise SeekerError(too_large)
            if image.mode.startswith("I"):
                return np.asarray(image) / 65535.0, None
            if "A" in image.mode or "transparency" in image.info:
                pixels = np.asarray(image.convert("RGBA"))
                return pixels[..., :3].mean(axis=2) / 255.0, pixels[..., 3] / 255.0
            if image.mode == "L":
                return np.asarray(image) / 255.0, None
            return np.asarray(image.convert("RGB")).mean(axis=2) / 255.0, None
    except SeekerError:
        raise
    except Image.DecompressionBombError:
        raise SeekerError(too_large) from None
    except UnidentifiedImageError:
        raise SeekerError(f"{problem}: it is not a PGM, PNG or BMP file") from None
    except (OSError, ValueError, SyntaxError) as error:
        reason = getattr(error, "strerror", None) or f"it is damaged or cut short ({error})"
        raise SeekerError(f"{problem}: {reason}") from None
