"""Layer parameter files: defaults < robot < sensor < the user's file < explicit arguments."""

from __future__ import annotations

import functools
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from newton_seeker.control.seeker import Seeker
from newton_seeker.settings.files import config_dir
from newton_seeker.settings.gains import resolve
from newton_seeker.settings.parameter_file import ParameterFile
from newton_seeker.settings.parameter_file import checked_section as checked_section
from newton_seeker.settings.parameters import SPECS, Parameters
from newton_seeker.settings.schema import check


def make_seeker(
    robot: str | None = None,
    sensor: str | None = None,
    law: str | None = None,
    *,
    params_file: str | os.PathLike[str] | None = None,
    **parameters: object,
) -> Seeker:
    """Make a seeker for a base and a kind of sensor. With no arguments it is the paper's.

    `robot` defaults to "ideal" and `sensor` to "raw". Any parameter may follow as a keyword, and
    wins over `params_file`, a ROS parameter file. A wrong name or value raises SeekerError.
    """
    stored = read_parameter_file(Path(params_file)) if params_file else {}
    chosen = {"robot": robot, "sensor": sensor, "law": law}
    given = {name: value for name, value in stored.items() if name in SPECS}
    given.update({name: value for name, value in chosen.items() if value is not None})
    return Seeker(layered({**given, **parameters}))


def layered(given: Mapping[str, object]) -> Parameters:
    """All parameters: `given` over the presets that it names, and the rest derived."""
    given = check(SPECS, given)
    robot = preset("robots", str(given.get("robot", SPECS["robot"].default)))
    sensor = preset("sensors", str(given.get("sensor", SPECS["sensor"].default)))
    return resolve({**robot, **sensor, **given})


@functools.cache
def preset(kind: str, name: str) -> Mapping[str, Any]:
    """The shipped parameters of one of the `robots` or `sensors`."""
    return read_parameter_file(config_dir() / kind / f"{name}.yaml")


def read_parameter_file(path: Path, namespace: str = "") -> dict[str, Any]:
    """The seeker node's parameters in a ROS parameter file, checked.

    Sections for other nodes are left alone, but a file that has nothing for the seeker is refused.
    """
    return ParameterFile(path, namespace).for_seeker()
