"""What the seeker can be doing, and the words for it."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple


class Status(NamedTuple):
    """`state` is waiting, seeking, found or stopped. `ok` is false if the user should act."""

    state: str
    reason: str
    ok: bool


class Cause(Enum):
    """Each value is a Status whose reason is a format string.

    TOO_SLOW, FROZEN, SATURATED and TOO_DARK are also given as warnings, while it is still seeking.
    Warnings about the lidar and odometry are added to whatever else a moving robot says.
    """

    NO_READING = Status("waiting", "no valid reading yet{rejected}", False)
    STARTING = Status("waiting", "enabled; it starts with the next reading", True)
    SILENT_SCAN = Status(
        "waiting",
        "scan has a publisher, but no scan has come; undock the robot, or start its lidar; "
        "an LDS-02 sends none until something is within 8 m, so start nearer to a wall",
        False,
    )
    NO_SCAN = Status("waiting", "no scan yet, and require_scan is set", False)
    DISABLED = Status("stopped", "disabled; enable it to start", True)
    HELD = Status("stopped", "{held_for}", False)
    BAD_CLOCK = Status("stopped", "the clock is not advancing", False)
    OUT_OF_TIME = Status(
        "stopped", "not found within time_limit = {p.time_limit:g} s; reset to try again", False
    )
    STALE_READING = Status(
        "stopped",
        "no valid reading for over reading_timeout = {p.reading_timeout:g} s{rejected}; "
        "check the sensor, or lower sensor_rate if it is just slow",
        False,
    )
    STALE_SCAN = Status(
        "stopped",
        "the scan is stale: none usable within scan_timeout = {p.scan_timeout:g} s; "
        "check the lidar, and that something is within its reach",
        False,
    )
    LATE_SCAN = Status(
        "stopped",
        "the scan is stale: its stamps have fallen over scan_timeout = {p.scan_timeout:g} s "
        "behind; check the lidar's link and use_sim_time, or reset if its clock was set back",
        False,
    )
    FROZEN_SCAN = Status(
        "stopped",
        "the scan is frozen: it did not change as the robot moved; "
        "check the lidar, and that the base obeys",
        False,
    )
    BLANK_SCAN = Status(
        "stopped",
        "the scan has gone blank, though things were in plain view; "
        "check the lidar, or reset if the floor is truly open",
        False,
    )
    COVERED_LIDAR = Status(
        "stopped",
        "the lidar is covered or faulty: every range in its scan is range_min",
        False,
    )
    NO_ODOMETRY = Status(
        "waiting", "no pose on odom, and goals_only needs one to know how the robot moves", False
    )
    TOO_SLOW = Status(
        "stopped",
        "the sensor is too slow for the dither: {rate:.2g} Hz; "
        "make it faster, or set sensor_rate to its true rate if that is 0.5 Hz or more",
        False,
    )
    FROZEN = Status(
        "stopped",
        "no slope: the reading is frozen at {value:g}; check the sensor and its driver, "
        "and that it is not saturated",
        False,
    )
    SATURATED = Status(
        "stopped",
        "no slope: the reading is saturated or frozen at {value:g}, its highest; "
        "lower the sensor's gain or shade it",
        False,
    )
    TOO_DARK = Status(
        "stopped",
        "no slope: it is too dark for the sensor's step, and the reading stays at {value:g}; "
        "start nearer, raise the sensor's gain, or use law = search",
        False,
    )
    DIM = Status("seeking", "it is too dark here for the sensor's step", True)
    NEVER_READ = Status(
        "stopped", "the reading was {value:g} all the way, so the sensor may be dead", False
    )
    STUCK = Status(
        "stopped",
        "stuck: it is held by something that it cannot see, or has tipped over; free it, check "
        "its motors, its odom and that nothing else commands it, and reset",
        False,
    )
    SHUT_IN = Status(
        "stopped", "it may be stuck behind something that it hit and cannot see", False
    )
    TURNED_LIDAR = Status(
        "stopped",
        "the scans contradict the robot's motion, as if lidar_yaw were about {lidar_yaw:.1f}; "
        "check that and lidar_upside_down, or the scans may be old",
        False,
    )
    MIRRORED_LIDAR = Status(
        "stopped",
        "the scans turn the wrong way, so they are mirrored; check lidar_upside_down",
        False,
    )
    UNREACHABLE = Status(
        "stopped",
        "the source cannot be reached: no way leads to where it seems to be; "
        "open a door, and reset to try again",
        False,
    )
    LOOKED_EVERYWHERE = Status(
        "stopped",
        "looked everywhere within reach, and found no source; reset to try again",
        False,
    )
    IN_KEEP_OUT = Status(
        "stopped",
        "the robot is inside a keep-out zone; carry it out, or change keep_out or the mask",
        False,
    )
    KEEP_OUT_LOST = Status(
        "stopped",
        "it can no longer tell that it is clear of the keep-out zones; "
        "put it back where it began, and reset",
        False,
    )
    BLOCKED = Status("seeking", "the way is blocked; turning until it is free", False)
    CONTACT = Status("seeking", "it has hit something that it cannot see, and goes round", False)
    SLIPPING = Status(
        "seeking", "the wheels slip: the scans show less of a way than they make", False
    )
    LOOKING = Status("seeking", "turning to see the floor before it drives there", True)
    OBSTRUCTED = Status(
        "seeking",
        "the lidar's view ahead is blocked by something that turns with the robot; "
        "clear it, or check lidar_yaw",
        False,
    )
    EMPTY_SCAN = Status(
        "seeking", "the scan is empty: unless this is a large hall, check the lidar", False
    )
    SCAN_OUT_OF_STEP = Status(
        "seeking",
        "the scan does not follow the robot's motion, so it may be old; "
        "check the lidar's delay and lidar_yaw, and that the base obeys",
        False,
    )
    NOT_FOLLOWING = Status(
        "seeking",
        "the odometry does not follow the commands: it shows {shown}; check odom, "
        "and that the base is free and nothing else commands it",
        False,
    )
    SILENT_ODOMETRY = Status(
        "seeking", "the odometry has stopped, so it reckons from its commands; check odom", False
    )
    NO_SLOPE = Status(
        "seeking", "no slope above the noise; start nearer, or use a stronger source", False
    )
    FOLLOWS_HEADING = Status(
        "seeking",
        "the reading follows the heading, not the place; check the sensor's mount: "
        "a light sensor must face up, and an antenna stand upright and clear of the robot",
        False,
    )
    LASTING_ERRORS = Status(
        "seeking",
        "readings repeat, or their errors last for seconds, so it needs longer to be sure; "
        "make the driver measure more often, and turn off its smoothing",
        False,
    )
    MEASURING = Status("seeking", "measuring the slope", True)
    CLIMBING = Status("seeking", "following the slope{bound}", True)
    EXPLORING = Status("seeking", "no slope here; exploring what it has not seen", True)
    APPROACHING = Status("seeking", "heading for where the source seems to be", True)
    CONFIRMING = Status("seeking", "near the source, and making sure", True)
    TRACKING = Status("found", "tracking the source", True)
    COVERING = Status("seeking", "covering the floor, to compare its peaks", True)
    WAITING_FOR_WAY = Status("seeking", "the way on is shut; waiting to see if it opens", True)
    TO_BEST_PLACE = Status("seeking", "nothing is left to try; going to the best place", True)
    ESTIMATE = Status("found", "the source is within {radius:.1f} m of a point {source}", True)
    BESIDE = Status("found", "standing as near to the source as it can", True)
    RETURNING = Status("found", "returning to where it began", True)
    HOME = Status("found", "back where it began", True)
    HALTED = Status("found", "halted at the source until the reading changes", True)


def place_in_words(ahead: float, left: float) -> str:
    """A place as seen from the robot."""
    return (
        f"{abs(ahead):.1f} m {'behind' if ahead < 0 else 'ahead'} and "
        f"{abs(left):.1f} m to the {'right' if left < 0 else 'left'}"
    )
