"""Time `newton-seeker report` on a long bag, with and without a lidar and a camera in it.

python tools/measure_report.py [MINUTES]
"""

from __future__ import annotations

import importlib
import math
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "test"))
bags = importlib.import_module("bags")


def drive(seconds: float, unused: str) -> Iterator[tuple[float, str, Any]]:
    """Odometry and commands at 20 Hz, readings at 6.7 Hz, and the `unused` topics at 5 Hz."""
    rng, command = random.Random(0), bags.twist(0.15, 0.1)
    scan = bags.scan(0, np.linspace(1, 3, 720))
    image = bags.message("sensor_msgs/CompressedImage", bags.header(0), "", np.ones(30_000, "u1"))
    for tick in range(round(20 * seconds)):
        t = tick / 20
        x, y = 4 * math.sin(t / 31), 3 * math.sin(t / 23)
        heading = math.atan2(3 / 23 * math.cos(t / 23), 4 / 31 * math.cos(t / 31))
        yield t, "/odom", bags.odometry(bags.EPOCH + t, x, y, heading)
        yield t, "/cmd_vel", command
        if tick % 3 == 0:
            level = -45 - 24 * math.log10(math.hypot(x - 1, y - 1, 0.5)) + rng.gauss(0, 2.5)
            yield t, "/field", bags.illuminance(bags.EPOCH + t, round(level))
        if tick % 4 == 0:
            yield from [(t, "/scan", scan)] * ("lidar" in unused)
            yield from [(t, "/image", image)] * ("camera" in unused)


def main() -> None:
    """Print a row for each bag."""
    seconds = 60 * float(sys.argv[1]) if sys.argv[1:] else 3600.0
    print("| storage | also holds | size | CPU time | peak memory |\n|---|---|---|---|---|")
    cases = [
        ("mcap", "nothing"),
        ("mcap", "lidar"),
        ("mcap", "lidar, camera"),
        ("sqlite3", "lidar"),
    ]
    for storage, unused in cases:
        with tempfile.TemporaryDirectory() as folder:
            bag = bags.write_bag(Path(folder, "bag"), drive(seconds, unused), storage)
            size = sum(file.stat().st_size for file in bag.iterdir()) / 1e6
            command = [sys.executable, "-m", "newton_seeker", "report", str(bag)]
            _, status, use = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
            if status:
                sys.exit("the report failed")
        cpu, memory = use.ru_utime + use.ru_stime, use.ru_maxrss / 1e3
        print(f"| {storage} | {unused} | {size:.0f} MB | {cpu:.1f} s | {memory:.0f} MB |")


if __name__ == "__main__":
    main()
