"""From what `check` saw to figures, the parameters that they call for, and a verdict."""

from __future__ import annotations

import math
from typing import Any

from newton_seeker.check import base_findings, lidar_findings, mount_findings, sensor_findings
from newton_seeker.check.finding import Finding
from newton_seeker.check.observations import Observations
from newton_seeker.settings.parameters import SPECS, Parameters

_PARTS = (base_findings, sensor_findings, lidar_findings, mount_findings)


def measure(seen: Observations, p: Parameters) -> dict[str, Any]:
    """Every figure, by the name that it has in the JSON."""
    return {name: value for part in _PARTS for name, value in part.measure(seen, p).items()}


def judge(seen: Observations, figures: dict[str, Any], p: Parameters) -> list[Finding]:
    """The checklist, for a seeker that would run with `p`."""
    return [finding for part in _PARTS for finding in part.judge(seen, figures, p)]


def measured_settings(figures: dict[str, Any]) -> dict[str, Any]:
    """The parameters that could be measured, brought within their allowed ranges.

    Of the lidar's mount, these are the parts that the motion belies. TF or a preset is more exact.
    """
    measured = {"sensor_rate": figures["change_rate"]}
    if figures["delay_error"] <= sensor_findings.WELL_TIMED:
        measured["sensor_delay"] = figures["sensor_delay"]
    return dict(figures.get("mount_corrections", {})) | {
        name: min(max(round(value, 2), SPECS[name].low), SPECS[name].high)
        for name, value in measured.items()
        if math.isfinite(value)
    }
