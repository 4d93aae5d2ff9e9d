"""Spread independent runs over all cores."""

from __future__ import annotations

import math
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Sequence
from typing import TypeVar

from tqdm import tqdm

Job = TypeVar("Job")
Result = TypeVar("Result")

_WORTH_SAYING = 10.0  # s; it estimates the time that is left after this long


def _leave_ctrl_c_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def run_all(work: Callable[[Job], Result], jobs: Sequence[Job]) -> list[Result]:
    """The results in order, with a progress bar on a terminal, and an estimate of a long wait."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with multiprocessing.Pool(min(cores or 1, len(jobs)), _leave_ctrl_c_to_parent) as pool:
        began, said, results = time.monotonic(), False, []
        coming = pool.imap(work, jobs)
        for result in tqdm(coming, total=len(jobs), unit="run", disable=None, leave=False):
            results.append(result)
            spent = time.monotonic() - began
            if not said and spent > _WORTH_SAYING and len(results) < len(jobs):
                minutes = math.ceil(spent * len(jobs) / len(results) / 60.0)
                tqdm.write(f"These {len(jobs)} runs will take about {minutes} min.", sys.stderr)
                said = True
        return results
