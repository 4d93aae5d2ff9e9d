"""Layer parameter files: defaults < robot < sensor < the user's file < explicit arguments."""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from newton_seeker.control.seeker import Seeker
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.files import Document, config_dir
from newton_seeker.settings.gains import resolve
from newton_seeker.settings.node import ALL_SPECS
from newton_seeker.settings.parameters import SPECS, Parameters
from newton_seeker.settings.schema import Spec, check, suggestion

_PARAMETERS = "ros__parameters"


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

    Unlike in ROS, a section called `seeker` applies in any namespace. Sections for other nodes are
    left alone, but a file that has nothing for the seeker is refused, not ignored.
    """
    document = Document.read(path)
    node = "/" + f"{namespace.strip('/')}/seeker".lstrip("/")
    sections = list(_sections(document, ()))
    ours = [keys for keys in sections if _applies("/".join(keys[:-1]), node)]
    if not ours:
        keys = sections[0][:-1] if sections else ()
        found = f"; it has one for {'/'.join(keys)}" if keys else ""
        raise document.error(keys, f"no section for {node}{found}; start it with `/**:`")
    values: dict[str, Any] = {}
    for keys in sorted(ours, key=lambda keys: "*" not in "".join(keys)):  # the particular wins
        values.update(checked_section(document, keys, ALL_SPECS))
    return values


def checked_section(
    document: Document, keys: tuple[str, ...], known: Mapping[str, Spec]
) -> dict[str, Any]:
    """Check the mapping at `keys`, naming the file and the line of a wrong entry."""
    values = {}
    for name, value in document.mapping(*keys).items():
        try:
            values.update(check(known, {name: value}))
        except SeekerError as error:
            raise document.error((*keys, name), error) from None
    return values


def _sections(document: Document, keys: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    for name, value in document.mapping(*keys).items():
        if name == _PARAMETERS and keys:
            yield (*keys, name)
        elif isinstance(value, dict):
            yield from _sections(document, (*keys, name))
        else:
            hint = suggestion(keys[-1], [_PARAMETERS]) if keys else ""
            raise document.error(
                (*keys, name), f"{name} must be under `/**:` and then `{_PARAMETERS}:`{hint}"
            )


def _applies(section: str, node: str) -> bool:
    parts = [part for part in section.split("/") if part]
    wild = {"**": r"(/\w+)*", "*": r"/\w+"}
    pattern = "".join(wild.get(part, "/" + re.escape(part)) for part in parts)
    return parts == ["seeker"] or re.fullmatch(pattern, node, re.IGNORECASE) is not None
