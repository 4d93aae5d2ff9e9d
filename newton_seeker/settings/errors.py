"""The package's one exception."""


class SeekerError(ValueError):
    """Bad input or a failed run. The message is one line that names the cause."""
