"""What judges `found` under the local laws."""

from newton_seeker._moved import forwarder

__getattr__ = forwarder(__name__)
