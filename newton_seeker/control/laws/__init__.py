"""The control laws, a file for each."""

from newton_seeker._moved import forwarder
from newton_seeker.control.laws.base import Law

__all__ = ["Law"]
__getattr__ = forwarder(__name__)
