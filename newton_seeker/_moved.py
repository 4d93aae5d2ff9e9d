"""Forward the module paths and names of earlier releases to where their code is now."""

from __future__ import annotations

import importlib
import sys
import warnings
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_PREFIX = "newton_seeker."

MOVED: dict[str, tuple[str, ...]] = {
    "analysis.animate": ("plots.animate",),
    "analysis.bench": ("bench.open_floor",),
    "analysis.parallel": ("bench.parallel",),
    "analysis.plots": ("plots.stills",),
    "analysis.speed": ("bench.speed",),
    "analysis.steering": ("bench.steering",),
    "analysis.sweep": ("bench.sweep",),
    "analysis.trial": ("bench.trial",),
    "analysis.worlds": ("bench.worlds",),
    "commands": (
        "cli.simulate",
        "cli.run",
        "cli.compare",
        "cli.analyze",
        "cli.sweep",
        "cli.bench",
        "cli.scenarios",
        "cli.parameters",
    ),
    "control.errors": ("settings.errors",),
    "control.fitted": ("control.laws.fitted_newton",),
    "control.gains": ("settings.gains",),
    "control.laws": ("control.laws.newton",),
    "control.limits": ("settings.limits",),
    "control.parameters": ("settings.parameters",),
    "control.recipes": ("settings.recipes",),
    "control.schema": ("settings.schema",),
    "files": ("settings.files",),
    "nodes.body": ("ros.body",),
    "nodes.command_link": ("ros.command_link",),
    "nodes.declare": ("ros.parameters", "ros.scenario_options"),
    "nodes.kernel": ("drivers.iio", "drivers.wifi"),
    "nodes.launching": ("bringup.launching",),
    "nodes.lockstep": ("ros.lockstep",),
    "nodes.markers": ("ros.markers",),
    "nodes.messages": ("ros.messages",),
    "nodes.plan": ("bringup.plan", "settings.node"),
    "nodes.process": ("ros.process",),
    "nodes.reader": ("ros.reader",),
    "nodes.reading_link": ("ros.reading_link",),
    "nodes.reporter": ("ros.reporter",),
    "nodes.runner": ("bringup.runner",),
    "nodes.tunable": ("ros.tunable",),
    "reports": (
        "cli.text",
        "cli.runs",
        "cli.analyze",
        "cli.sweep",
        "cli.bench",
        "cli.scenarios",
        "cli.parameters",
    ),
    "wiring": ("settings.node",),
    "world.room": ("world.lidar",),
    "world.trace": ("control.record",),
}
"""Each released module, and the modules that hold its names now, in the order to look in.

One that still exists, but has lost names, sets `__getattr__ = forwarder(__name__)`.
"""

RENAMED = {
    "PaperLaw": "Newton",
    "Wiring": "NodeSettings",
    "refuse_strangers": "check_argument_names",
}
RENAMED_METHODS = {"last_word": "on_shutdown"}


def _homes(path: str) -> list[str]:
    return [_PREFIX + home for home in MOVED[path.removeprefix(_PREFIX)]]


def _find(path: str, name: str) -> Any:
    modules = map(importlib.import_module, _homes(path))
    if name == "__all__":
        return [*{n: 0 for module in modules for n in vars(module) if not n.startswith("_")}]
    if not name.startswith("__"):
        for module in modules:
            if RENAMED.get(name, name) in vars(module):
                return getattr(module, RENAMED.get(name, name))
    raise AttributeError(f"module {path!r} has no attribute {name!r}")


def forwarder(path: str) -> Callable[[str], Any]:
    """A `__getattr__` for a module from which some names have moved."""

    def find(name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(f"module {path!r} has no attribute {name!r}")
        found = _find(path, name)
        _warn(f"{path}.{name}", path)
        return found

    return find


def alias_renamed_methods(cls: type) -> None:
    """Give a renamed method both names, under whichever of them `cls` defines it."""
    for old, new in RENAMED_METHODS.items():
        for defined, other in ((new, old), (old, new)):
            if defined in vars(cls) and other not in vars(cls):
                setattr(cls, other, vars(cls)[defined])


def _warn(what: str, path: str) -> None:
    message = f"{what} has moved to {', '.join(_homes(path))}"
    warnings.warn(message, DeprecationWarning, stacklevel=3)


class _Importer:
    """Comes last in sys.meta_path, so it is asked only for modules that have no file."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name.startswith(_PREFIX) and name.removeprefix(_PREFIX) in MOVED:
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        path = module.__name__
        importlib.import_module(_homes(path)[0])  # so that a missing ROS shows here, as it did
        vars(module)["__getattr__"] = lambda name: _find(path, name)
        _warn(path, path)


def install() -> None:
    """Make the old paths importable."""
    sys.meta_path.append(_Importer())
