"""Forward the module paths and names of earlier releases to where their code is now."""

from __future__ import annotations

import functools
import importlib
import pkgutil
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
    "bringup.recording": ("bringup.recorder",),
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
    "control.arrival": ("control.arrival.judge",),
    "control.clearance": ("control.guard.clearance",),
    "control.diagnosis": ("control.arrival.diagnosis",),
    "control.errors": ("settings.errors",),
    "control.fitted": ("control.laws.fitted_newton",),
    "control.foray": ("control.laws.foray",),
    "control.gains": ("settings.gains",),
    "control.goals": ("control.navigator",),
    "control.guard": ("control.guard.speed_limit", "control.guard.scan"),
    "control.laws": (
        "control.laws.local",
        "control.laws.fitted_newton",
        "control.laws.gradient",
        "control.laws.newton",
    ),
    "control.laws.base": ("control.laws.local",),
    "control.likelihood": ("control.arrival.support",),
    "control.limits": ("settings.limits",),
    "control.odometry": ("control.following",),
    "control.own_parts": ("control.guard.own_parts",),
    "control.parameters": ("settings.parameters",),
    "control.recipes": ("settings.recipes",),
    "control.recovery": ("control.guard.recovery",),
    "control.scan": ("control.guard.scan",),
    "control.scan_filter": ("control.guard.scan_filter",),
    "control.scan_health": ("control.guard.scan_health",),
    "control.schema": ("settings.schema",),
    "control.surroundings": ("control.guard.surroundings",),
    "control.trail": ("control.arrival.trail",),
    "files": ("settings.files",),
    "nodes.body": ("ros.body",),
    "nodes.command_link": ("ros.command_link",),
    "nodes.declare": ("ros.declaration", "ros.scenario_options"),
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
    "plots.recording": ("plots.bag_picture",),
    "plots.search": ("plots.search_layers",),
    "records.bag": ("report.bag",),
    "records.check_base": ("check.base_findings",),
    "records.check_lidar": ("check.lidar_findings",),
    "records.check_sensor": ("check.sensor_findings",),
    "records.checklist": ("check.checklist",),
    "records.decoding": ("report.decoding",),
    "records.finding": ("check.finding",),
    "records.observations": ("check.observations",),
    "records.recording": ("report.recording",),
    "records.routine": ("check.routine",),
    "records.run": ("report.recorded_run",),
    "records.salvage": ("report.salvage",),
    "records.topics": ("report.topics",),
    "records.track": ("records.trajectory",),
    "records.turning": ("check.turning",),
    "reports": (
        "cli.text",
        "cli.runs",
        "cli.analyze",
        "cli.sweep",
        "cli.bench",
        "cli.scenarios",
        "cli.parameters",
    ),
    "ros.parameters": ("ros.declaration",),
    "search.belief": ("search.belief.posterior",),
    "search.coverage": ("search.mapping.coverage",),
    "search.floor_map": ("search.mapping.floor_map",),
    "search.follower": ("search.mapping.follower",),
    "search.grid": ("search.mapping.occupancy",),
    "search.inference": ("search.belief.samples",),
    "search.light": ("search.belief.light",),
    "search.likelihood": ("search.belief.likelihood",),
    "search.locate": ("search.belief.locate",),
    "search.matching": ("search.mapping.matching",),
    "search.radio": ("search.belief.radio",),
    "search.roadmap": ("search.mapping.roadmap",),
    "search.track": ("search.belief.samples",),
    "search.verdict": ("search.mission",),
    "wiring": ("settings.node",),
    "world.room": ("world.lidar",),
    "world.trace": ("control.record",),
    "world.view": ("world.field_map",),
}
"""Each released module, and the modules that hold its names now, in the order to look in.

One that still exists, but has lost names, sets `__getattr__ = forwarder(__name__)`.
"""

RENAMED = {
    "Law": "LocalLaw",
    "Wiring": "NodeSettings",
    "refuse_strangers": "check_argument_names",
}
RENAMED_METHODS = {"last_word": "on_shutdown"}


@functools.cache
def _paper_law() -> type:
    """PaperLaw was one class for both of the paper's laws."""
    newton = importlib.import_module(_PREFIX + "control.laws.newton").Newton

    def step_size(self: Any, washed: float, dt: float, phase: float, p: Any) -> Any:
        return 1.0 if p.law == "gradient" else newton.step_size(self, washed, dt, phase, p)

    return type("PaperLaw", (newton,), {"step_size": step_size})


REBUILT: dict[str, Callable[[], Any]] = {"control.laws.PaperLaw": _paper_law}
"""Released names that have no counterpart now, and what makes each from today's parts."""


def _homes(path: str) -> list[str]:
    return [_PREFIX + home for home in MOVED[path.removeprefix(_PREFIX)]]


def _find(path: str, name: str) -> Any:
    rebuild = REBUILT.get(f"{path}.{name}".removeprefix(_PREFIX))
    if rebuild:
        return rebuild()
    modules = map(importlib.import_module, _homes(path))
    if name == "__all__":
        return [*{n: 0 for module in modules for n in vars(module) if not n.startswith("_")}]
    if not name.startswith("__"):
        for module in modules:
            for now in (RENAMED.get(name, name), name):
                if now in vars(module):
                    return getattr(module, now)
    raise AttributeError(f"module {path!r} has no attribute {name!r}")


def forwarder(path: str) -> Callable[[str], Any]:
    """A `__getattr__` for a module from which some names have moved."""

    def find(name: str) -> Any:
        # `from package import module` asks here first, and then imports it.
        if name.startswith("_") or _is_submodule(path, name):
            raise AttributeError(f"module {path!r} has no attribute {name!r}")
        found = _find(path, name)
        _warn(f"{path}.{name}", path)
        return found

    return find


def _is_submodule(path: str, name: str) -> bool:
    folders = vars(sys.modules[path]).get("__path__", ())
    return any(module.name == name for module in pkgutil.iter_modules(folders))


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
