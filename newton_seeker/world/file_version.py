"""Tell whether a file is still the one that was read into a cache."""

from __future__ import annotations

from pathlib import Path


def file_version(path: Path) -> object:
    """A key that changes when the file does. None if it is missing, which its reader reports."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
