"""Newton source seeking for wheeled robots with one scalar sensor and no position."""

from newton_seeker.control.errors import SeekerError
from newton_seeker.control.seeker import Seeker
from newton_seeker.presets import make_seeker

__all__ = ["Seeker", "SeekerError", "make_seeker"]
