"""What `check` does, and for how long: it listens, and then it may turn and drive a little."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

from newton_seeker.check import calibration
from newton_seeker.check.observations import Observations
from newton_seeker.check.turning import TURNS, following, sensor_turn
from newton_seeker.records.readings import DECIBELS, mean_rate
from newton_seeker.settings.parameters import Parameters

_YAW_RATE = 1.2  # rad/s; the faster, the better the delay shows
_READINGS_A_TURN = 10  # at least, or a slow sensor's pattern would alias
_REST = 0.6  # s between turns
_STILL = 1.0  # s of rest before a scan counts as taken at rest
_PATIENCE = 7.0  # s more of listening, for what is slow to show
_WATCHDOG_START = 30.0  # s
_ENOUGH_CHANGES = 8
_PATTERN_ERROR, _DELAY_ERROR = 0.3, 0.03  # dB and s: standard errors at which it has seen enough

Steps = Iterator[float | None]


class Routine:
    """Listens for `duration` seconds, then turns once each way, up to `turns` times.

    If there is a lidar and room enough, it ends with the two small moves that test its mount.
    """

    def __init__(self, seen: Observations, p: Parameters, duration: float, turns: int) -> None:
        self.finished = False
        self.speed = 0.0  # to send with the yaw rate
        self._seen, self._p, self._duration, self._turns = seen, p, duration, turns
        self._now = 0.0
        self._steps = self._run()

    def command(self, now: float) -> float | None:
        """The yaw rate to send, or None for no command at all. Call it on each tick."""
        self._now, self.speed = now, 0.0
        try:
            yaw_rate = next(self._steps)
        except StopIteration:
            self.finished = True
            return 0.0 if self._seen.commands else None
        if yaw_rate is not None:
            self._seen.commands.append((now, yaw_rate))
        return yaw_rate

    def _run(self) -> Steps:
        seen, start = self._seen, self._now
        while self._now - start < self._duration + _PATIENCE and not self._has_heard_enough():
            yield None
        if not self._turns:
            return
        while self._now - start < _WATCHDOG_START and not (seen.guarded or seen.base.problem):
            yield None
        yaw_rate = self._yaw_rate()
        leg = math.tau / yaw_rate
        yield from self._hold(0.0, _REST)
        for _ in range(self._turns):
            for command, seconds in ((yaw_rate, leg), (0.0, _REST), (-yaw_rate, leg), (0.0, _REST)):
                yield from self._hold(command, seconds)
            if seen.cut_short or self._has_turned_enough():
                break
        if seen.sweeps and not seen.cut_short and not following(seen, self._p).pose < TURNS:
            yield from self._test_mount()

    def _test_mount(self) -> Steps:
        seen, p = self._seen, self._p
        seen.test_start = self._now
        yaw_rate = p.on_step(p.feasible_yaw_rate(calibration.YAW_RATE), 0.0, p.max_yaw_rate)
        speed = p.on_step(calibration.SPEED, *p.speed_range(0.0))
        yield from self._take_still()
        yield from self._hold(yaw_rate, calibration.TURN / yaw_rate)
        yield from self._take_still()
        seen.untested = seen.untested or calibration.hindrance(seen.stills[-1], p)
        if not seen.untested:
            yield from self._hold(0.0, calibration.WAY / speed, speed)
            yield from self._take_still()

    def _take_still(self) -> Steps:
        seen, start = self._seen, self._now
        yield from self._hold(0.0, _STILL)
        count = len(seen.sweeps)
        while len(seen.sweeps) <= count and not (seen.cut_short or seen.untested):
            yield from self._hold(0.0, 1e-6)
            if self._now - start > _PATIENCE:
                seen.untested = "the scans stopped; check the lidar"
        seen.stills.append(seen.sweeps[-1].scan)

    def _hold(self, yaw_rate: float, seconds: float, speed: float = 0.0) -> Steps:
        seen, start = self._seen, self._now
        while self._now - start < seconds and not seen.cut_short:
            if seen.base.problem:
                seen.cut_short = "no base would hear the commands; mend that first"
            elif not seen.guarded:
                seen.cut_short = (
                    "no watchdog is there to stop the base if this command is killed; "
                    "see whether `ros2 run newton_seeker watchdog` starts"
                )
            else:
                self.speed = speed
                yield yaw_rate

    def _has_heard_enough(self) -> bool:
        seen = self._seen
        streams = ((seen.lidar, seen.sweeps), (seen.odom, seen.odometry))
        if seen.base.problem or any(channel.peers and len(heard) < 3 for channel, heard in streams):
            return False
        if not seen.values or self._now - seen.values[0][0] < self._duration:
            return False
        return sum(a[1] != b[1] for a, b in pairwise(seen.values)) >= _ENOUGH_CHANGES

    def _yaw_rate(self) -> float:
        rate = mean_rate(self._seen.readings(self._p).fresh().times)
        wanted = min(_YAW_RATE, max(math.tau * rate / _READINGS_A_TURN, 0.3))  # NaN loses
        return self._p.on_step(self._p.feasible_yaw_rate(wanted), 0.0, self._p.max_yaw_rate)

    def _has_turned_enough(self) -> bool:
        seen, p = self._seen, self._p
        if not seen.values or abs(following(seen, p).pose) < TURNS:
            return True
        turn = sensor_turn(seen, p)
        if turn is None:
            return False
        vague = p.sensor in DECIBELS and turn.pattern.error > _PATTERN_ERROR
        return not (vague or turn.delay_error > _DELAY_ERROR)
