"""Read a map's image as greys from 0 to 255, from the top row down."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from newton_seeker.settings.errors import SeekerError
from newton_seeker.world.grid import Mask

Greys = NDArray[np.uint8]

_PGM_HEADER = re.compile(rb"P([25])" + 3 * rb"(?:\s|#[^\r\n]*[\r\n])+(\d{1,10})" + rb"\s")
_HEADER_BYTES = 65_536
_TEXT_BYTES = 16  # for each pixel of an ASCII PGM, at most


def read_image(path: Path, check_size: Callable[[int, int], None]) -> tuple[Greys, Mask | bool]:
    """Each pixel's brightness, and whether it is opaque.

    `check_size` gets the width and the height before any pixel is read, and may raise.
    """
    try:
        with path.open("rb") as file:
            header = _PGM_HEADER.match(file.read(_HEADER_BYTES))
            if header is None:
                return _read_picture(path, check_size)
            file.seek(header.end())
            kind, width, height, white = map(int, header.groups())
            check_size(width, height)
            data = file.read(width * height * (_TEXT_BYTES if kind == 2 else 2) + _HEADER_BYTES)
            return _pgm_pixels(data, kind == 2, width * height, white).reshape(height, width), True
    except SeekerError:
        raise
    except (OSError, ValueError, SyntaxError) as error:
        reason = getattr(error, "strerror", None) or f"it is damaged or cut short ({error})"
        raise SeekerError(f"cannot read the image {path}: {reason}") from None


def _pgm_pixels(data: bytes, is_text: bool, count: int, white: int) -> Greys:
    """Ubuntu 22.04's Pillow reads no ASCII PGM, and does not scale one with fewer greys."""
    values: NDArray[Any]
    if is_text:
        with warnings.catch_warnings():  # older NumPy warns of a word, and stops there
            warnings.simplefilter("ignore", DeprecationWarning)
            values = np.fromstring(re.sub(rb"#.*", b"", data), dtype=np.int64, sep=" ")[:count]
    else:
        kind = np.dtype(">u2" if white > 255 else "u1")
        values = np.frombuffer(data, kind, min(count, len(data) // kind.itemsize))
    if not 0 < count == len(values):
        raise ValueError(f"it has {len(values):,} of {count:,} pixels")
    if not 0 < white <= 65535 or values.min() < 0 or values.max() > white:
        raise ValueError(f"its greys are not from 0 to {white}")
    return np.asarray(np.rint(np.linspace(0.0, 255.0, white + 1)).astype(np.uint8)[values])


def _read_picture(path: Path, check_size: Callable[[int, int], None]) -> tuple[Greys, Mask | bool]:
    from PIL import Image, UnidentifiedImageError

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            image = Image.open(path, formats=("PNG", "PPM", "BMP", "JPEG", "TIFF", "GIF"))
    except Image.DecompressionBombError:
        check_size(Image.MAX_IMAGE_PIXELS or 0, 2)  # it has at least that many
        raise
    except UnidentifiedImageError:
        raise SeekerError(f"the image {path} is not a PGM, PNG or BMP file") from None
    with image:
        check_size(*image.size)
        if image.mode.startswith("I"):  # 16 bits
            return np.rint(np.asarray(image) / 257.0).astype(np.uint8), True
        if "A" not in image.mode and "transparency" not in image.info:
            return np.asarray(image.convert("L")), True
        pixels = np.asarray(image.convert("RGBA").convert("LA"))
        return pixels[..., 0], pixels[..., 1] == 255
