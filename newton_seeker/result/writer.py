"""Have results written by another process, so that the control loop never waits for them."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from newton_seeker.result.outcome import Result

_PATIENCE = 300.0  # s for one result


class Writer:
    """Writes each result to a new folder under `directory`.

    Drawing holds Python's global lock for seconds, so a thread would delay the commands. The
    thread here only waits for the process, and then calls `inform` or `warn` with each message.
    """

    def __init__(
        self, directory: str, inform: Callable[[str], object], warn: Callable[[str], object]
    ) -> None:
        self._directory, self._inform, self._warn = directory, inform, warn
        self._thread = ThreadPoolExecutor(1, "result")

    def write(self, result: Result) -> None:
        """Return at once, whatever the disk does."""
        self._thread.submit(self._write, result)

    def close(self) -> None:
        """Wait for what is being written. Stop the robot first."""
        self._thread.shutdown()

    def _write(self, result: Result) -> None:
        try:
            done = subprocess.run(
                [sys.executable, "-m", "newton_seeker.result.folder"],
                input=pickle.dumps((result, self._directory)),
                capture_output=True,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
                start_new_session=True,  # a Ctrl-C ends the search, and must not end this too
                timeout=_PATIENCE,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            self._warn(f"the result was not written to {self._directory}: {error}")
            return
        for line in done.stdout.decode(errors="replace").splitlines():
            (self._warn if line.startswith("cannot") else self._inform)(line)
        if done.returncode:
            last = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            self._warn(f"the result in {self._directory} is not whole: {last or 'it was killed'}")
