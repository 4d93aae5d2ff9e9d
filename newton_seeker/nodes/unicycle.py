"""The `unicycle` node: the simulated base, which owns `/clock`. See `lockstep` for the protocol."""

from __future__ import annotations

import json
import math
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from geometry_msgs.msg import PoseArray, Twist
from rosgraph_msgs.msg import Clock

from newton_seeker.bringup.plan import REAL_TIME_FACTOR
from newton_seeker.control.guard.scan import Scan
from newton_seeker.ros.body import Body, scan_stamp
from newton_seeker.ros.copies import SimulatorNode
from newton_seeker.ros.declaration import read_options
from newton_seeker.ros.lockstep import receive_notes
from newton_seeker.ros.messages import FRAME, pose_message, stamp_at
from newton_seeker.ros.process import run_node
from newton_seeker.ros.scenario_options import ScenarioOptions
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.schema import setting
from newton_seeker.world.loop import World
from newton_seeker.world.trace import Trace, summary_line

_REPEAT = 0.2  # s after which an unanswered message is sent again
_LOG_GAP = 3.0  # s


@dataclass(frozen=True)
class UnicycleOptions(ScenarioOptions):
    """The unicycle's parameters."""

    real_time_factor: float = setting(1.0, "", REAL_TIME_FACTOR.meaning)
    lockstep: bool = setting(
        True, "", "If false, run on the wall clock and wait for nobody, like a real base."
    )
    record: str = setting("", "", "File to which `newton-seeker run` has each tick written.")


class UnicycleNode(SimulatorNode):
    """Ends when the scenario's duration has passed."""

    def __init__(self) -> None:
        super().__init__("unicycle")
        self._options = options = read_options(self, UnicycleOptions)
        self._scenario = scenario = options.load()
        self._world, self._trace = World(scenario), Trace(scenario)
        world = self._world
        self._body = Body(self, world.base, scenario.base, world.lidar.fitted, world.odometry)
        self._follows_others = not options.lockstep or scenario.parameters.goals_only
        self._tick = 0
        self._scan: Scan | None = None
        self._notes: dict[str, Any] = {}
        self._commands: list[tuple[float, float]] = []
        self._clock_sent = self._answered = False
        self._due = self._sent_at = self._ticked_at = time.monotonic()
        try:
            self._record = Path(options.record).open("w") if options.record else None  # noqa: SIM115
        except OSError as error:
            raise SeekerError(f"cannot write {options.record}: {error.strerror}") from None

        self._people: Any = None
        if scenario.room.people:
            self._people = self.create_publisher(PoseArray, "people", 10)
        self.create_subscription(Twist, "cmd_vel", self._on_command, 20)
        if options.lockstep:
            self._clock_publisher = self.create_publisher(Clock, "/clock", 10)
            receive_notes(self, self._on_note)
        else:
            self.every(scenario.period_ns / 1e9, self._free_step)
        self.every(0.5, self._flush)
        self.every(_LOG_GAP, self._log_progress)

    @property
    def _ns(self) -> int:
        return self._tick * self._scenario.period_ns

    def between_callbacks(self) -> float:
        if not self._options.lockstep:
            return _REPEAT
        now = time.monotonic()
        if not self._answered and not self._awaited():
            if self._tick and not self._clock_sent:
                self._clock_sent, self._commands = True, []
                self._send(now)
            else:
                self._conclude(now)
        if self._answered:
            if self.finished or now < self._due:
                return min(max(self._due - now, 0.0), _REPEAT)
            self._step()
            self._notes, self._clock_sent, self._answered = {}, False, False
            self._send(now)
        elif self._tick and now - self._sent_at > _REPEAT:
            self._send(now)
        return _REPEAT

    def on_shutdown(self) -> None:
        self._flush()
        if self.finished and self._trace:
            self.get_logger().info(f"done. {summary_line(self._trace.summary())}")
        if self._record is not None:
            self._record.close()

    def _awaited(self) -> list[str]:
        """What has still to arrive before the next move."""
        notes = self._notes
        if not self._tick:
            ready = "ready" in notes and (self._commands or not notes["ready"])
            return [] if ready else ["the seeker, on simulated time"]
        if self._clock_sent:
            if "tick" not in notes:
                return ["the seeker's tick"]
            sent, record, _ = notes["tick"]
            # Not just any command: a seeker that finds the clock paused sends zeros in between.
            return [] if not sent or tuple(record[:2]) in self._commands else ["cmd_vel"]
        needs = {
            "field": True,
            "heard field": notes.get("field") is not None,
            "heard scan": self._scan is not None,
            "heard odom": not self._world.odometry.silent,
        }
        return [
            "the field node" if kind == "field" else f"the seeker to get {kind.split()[1]}"
            for kind, needed in needs.items()
            if needed and kind not in notes
        ]

    def _send(self, now: float) -> None:
        self._sent_at = now
        if self._clock_sent:
            self._clock_publisher.publish(Clock(clock=stamp_at(self._ns)))
        else:
            self._body.publish(self._ns, self._scan)

    def _conclude(self, now: float) -> None:
        self._answered, self._ticked_at = True, now
        factor = self._options.real_time_factor
        wait = self._scenario.period_ns / 1e9 / factor if factor and self._tick else 0.0
        self._due = max(self._due + wait, now - 0.1)  # catch up with a hitch, but not a long one
        if self._tick:
            _, record, self._trace.reason = self._notes["tick"]
            if not self._follows_others:
                self._world.base.drive(*record[:2])
            row = (*self._world.record(self._ns / 1e9, self._notes["field"]), *record)
            self._trace.append(row)
            if self._record is not None:
                self._record.write(json.dumps([row, self._trace.reason]) + "\n")
            self.finished = self._tick >= self._scenario.steps

    def _step(self) -> None:
        self._tick += 1
        self._world.step(self._ns / 1e9, self._scenario.period_ns / 1e9)
        self._scan = self._world.lidar.scan(self._ns / 1e9, self._world.base.pose)
        if self._people is not None:
            places = self._world.people.places
            people = PoseArray(poses=[pose_message((at.real, at.imag, 0.0)) for at in places])
            people.header.frame_id = FRAME if self._scenario.odometry.is_exact else "map"
            self._people.publish(people)

    def _free_step(self) -> None:
        self._step()
        self._body.publish(self.get_clock().now().nanoseconds, self._scan, self._ns / 1e9)
        self.finished = self._tick >= self._scenario.steps

    def _on_note(self, kind: str, ns: int, payload: Any) -> None:
        scan = self._scan if kind == "heard scan" else None  # a late one has an earlier stamp
        if ns == (self._ns if scan is None else scan_stamp(self._ns, scan)):
            self._notes[kind] = payload

    def _on_command(self, twist: Any) -> None:
        command = (twist.linear.x, twist.angular.z)
        if self._follows_others:
            self._world.base.drive(*command)
        elif command not in self._commands:
            self._commands.append(command)

    def _flush(self) -> None:
        self._body.trail.publish()
        if self._record is not None:
            self._record.flush()

    def _log_progress(self) -> None:
        awaited = self._options.lockstep and not self._answered and self._awaited()
        if awaited and time.monotonic() - self._ticked_at > 0.5 * _LOG_GAP:
            self.get_logger().info(f"waiting for {' and '.join(awaited)}")
            return
        t, x, y, _, *source = self._world.record(self._ns / 1e9, None)[:6]
        line = (
            f"t = {t:.1f} of {self._scenario.duration:g} s, {math.dist((x, y), source):.2f} m away"
        )
        if self._trace:
            line += f", d = {self._trace['inverse_hessian'][-1]:.3g}, {self._trace.states[-1]}"
        self.get_logger().info(line)


def main() -> int:
    """Run the node."""
    return run_node(UnicycleNode)


if __name__ == "__main__":
    sys.exit(main())
