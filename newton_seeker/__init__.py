"""Newton source seeking for wheeled robots with one scalar sensor and no position."""

from newton_seeker import _moved
from newton_seeker.control.seeker import Seeker
from newton_seeker.presets import make_seeker
from newton_seeker.settings.errors import SeekerError

__all__ = ["Seeker", "SeekerError", "make_seeker"]

_moved.install()
