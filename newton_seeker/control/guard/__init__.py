"""The obstacle guard: what the scans say, and how fast the robot may drive."""

from newton_seeker._moved import forwarder

__getattr__ = forwarder(__name__)
