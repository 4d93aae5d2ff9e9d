"""Which processes to start, and with what: for the launch files and for `run`."""
