"""Make sure of a file before the work whose result goes there."""

from __future__ import annotations

from pathlib import Path

from newton_seeker.settings.errors import SeekerError

STILLS = (".png", ".svg", ".pdf", ".jpg", ".jpeg")


def check_writable(path: Path) -> None:
    """Raise SeekerError unless the file can be written. It is left as it was."""
    is_new = not path.exists()
    try:
        path.open("a").close()
    except OSError as error:
        raise SeekerError(f"cannot write {path}: {error.strerror}") from None
    if is_new:
        path.resolve().unlink()
