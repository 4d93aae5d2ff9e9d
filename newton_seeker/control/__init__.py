"""The controller. It needs only the standard library, and is never given a pose."""
