"""Where the source is: the readings, the models of light and radio, and the estimate."""

from newton_seeker._moved import forwarder

__getattr__ = forwarder(__name__)
