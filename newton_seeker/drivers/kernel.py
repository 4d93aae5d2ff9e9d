"""Read the files that Linux offers."""

from __future__ import annotations

from pathlib import Path

from newton_seeker.settings.errors import SeekerError


def read_file(path: Path) -> str:
    """The text of a file in /proc or /sys."""
    try:
        return path.read_text(errors="replace")
    except OSError as error:
        raise SeekerError(f"cannot read {path}: {error.strerror}") from None
