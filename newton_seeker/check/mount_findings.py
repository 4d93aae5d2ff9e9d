"""The checklist's lines on where the lidar and the sensor sit."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Any

from newton_seeker.check.calibration import Mount, measured_mount
from newton_seeker.check.finding import FAILURE, OK, WARNING, Finding
from newton_seeker.check.observations import Observations
from newton_seeker.settings.parameters import Parameters

_SENSOR = ("sensor_x", "sensor_y")
_WRONG_YAW, _WRONG_PLACE = math.radians(10.0), 0.06  # rad and m
_SQUARE = math.radians(3.0)  # a measured yaw that is this near to a right angle is taken for one
_UNCLEAR = "the scans did not show the moves clearly; try near a corner, with nobody walking by"


def measure(seen: Observations, p: Parameters) -> dict[str, Any]:
    """The mounts that would be in force, and the lidar's as measured, if it was."""
    figures: dict[str, Any] = {"mounts": {n: getattr(p, n) for n in (*Mount._fields, *_SENSOR)}}
    whole = len(seen.stills) == 3 and not (seen.cut_short or seen.untested)
    mount = measured_mount(seen.stills, p) if whole else None
    if mount is not None:
        square = round(mount.lidar_yaw / (math.pi / 2)) * math.pi / 2
        yaw = square if abs(mount.lidar_yaw - square) < _SQUARE else mount.lidar_yaw
        place = (round(metres, 2) + 0.0 for metres in mount[:2])
        figures["measured_mount"] = dict(zip(Mount._fields, (*place, round(yaw, 4), mount[3])))
        figures["mount_corrections"] = _corrections(figures["measured_mount"], p)
    return figures


def judge(seen: Observations, m: dict[str, Any], p: Parameters) -> Iterator[Finding]:
    """Judge the figures `m` against the parameters with which the seeker would run."""
    if seen.values:
        text = f"{_place(p.sensor_x, p.sensor_y)}, {_origin(_SENSOR, seen, p)}"
        yield Finding("sensor mount", OK, text)
    if not seen.sweeps:
        return
    yield Finding("lidar mount", OK, f"{_lidar(vars(p))}, {_origin(Mount._fields, seen, p)}")
    if "measured_mount" in m:
        text = f"the motion shows the lidar {_lidar(m['measured_mount'])}"
        wrong = _corrections(m["measured_mount"], p)
        settings = " ".join(f"{name}={str(value).lower()}" for name, value in wrong.items())
        if not wrong:
            yield Finding("mount test", OK, text)
        else:
            result = WARNING if wrong.keys() == {"lidar_x", "lidar_y"} else FAILURE
            cure = f"mend the robot's URDF, or set {settings}, or let --write store it"
            yield Finding("mount test", result, text, cure)
    elif seen.stills and not seen.cut_short:
        text, _, cure = (seen.untested or _UNCLEAR).partition("; ")
        yield Finding("mount test", WARNING, f"the lidar's mount was not tested: {text}", cure)


def _corrections(measured: Mapping[str, Any], p: Parameters) -> dict[str, Any]:
    wrong = []
    if math.dist((measured["lidar_x"], measured["lidar_y"]), (p.lidar_x, p.lidar_y)) > _WRONG_PLACE:
        wrong += ["lidar_x", "lidar_y"]
    if abs(math.remainder(measured["lidar_yaw"] - p.lidar_yaw, math.tau)) > _WRONG_YAW:
        wrong.append("lidar_yaw")
    if measured["lidar_upside_down"] != p.lidar_upside_down:
        wrong.append("lidar_upside_down")
    return {name: measured[name] for name in wrong}


def _origin(names: tuple[str, ...], seen: Observations, p: Parameters) -> str:
    if names[0] not in seen.mounts:
        return "by the parameters, since TF does not tell"
    overruled = [name for name in names if getattr(p, name) != seen.mounts[name]]
    told = " and ".join(f"{name} = {str(seen.mounts[name]).lower()}" for name in overruled)
    return f"by the parameters, which overrule TF's {told}" if overruled else "from TF"


def _lidar(mount: Mapping[str, Any]) -> str:
    side = "upside down" if mount["lidar_upside_down"] else "upright"
    yaw = round(math.degrees(mount["lidar_yaw"]))
    return f"{_place(mount['lidar_x'], mount['lidar_y'])}, turned by {yaw}°, {side}"


def _place(ahead: float, left: float) -> str:
    return f"{ahead:.3g} m ahead of the axle and {left:.3g} m to the left"
