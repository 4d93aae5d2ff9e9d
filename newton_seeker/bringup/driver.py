"""The sensor node that `driver:=` starts, and which of the user's settings are its own."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from newton_seeker.bringup.sim_driver import WORLD_SETTINGS, SimOptions
from newton_seeker.drivers.options import BleOptions, LightOptions, WifiOptions
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.files import Document
from newton_seeker.settings.node import ALL_SPECS, is_misspelt
from newton_seeker.settings.parameters import SPECS
from newton_seeker.settings.schema import check, specs, suggestion
from newton_seeker.world.loop import World
from newton_seeker.world.scenario import SETTINGS


class Driver(NamedTuple):
    """One value of `driver`."""

    node: str
    sensors: tuple[str, ...]  # the values of `sensor` that suit it, the usual one first
    options: Any  # the dataclass of its parameters

    @property
    def names(self) -> tuple[str, ...]:
        """What `set` can give it."""
        return (*specs(self.options), *(WORLD_SETTINGS if self.options is SimOptions else ()))

    def section(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The user's values as the node takes them, with a world's gathered in `settings`."""
        section = dict(values)
        world = {name: section.pop(name) for name in WORLD_SETTINGS if name in section}
        if world:
            section["settings"] = _text({**_settings(section), **check(SETTINGS, world)})
        if isinstance(section.get("source"), list):
            section["source"] = ",".join(map(str, section["source"]))
        return section

    def parameters(
        self, section: Mapping[str, Any], seeker: Mapping[str, Any], rate: float
    ) -> dict[str, Any]:
        """All that the node is started with. What it would refuse is refused now."""
        known = specs(self.options)
        own: dict[str, Any] = {n: v for n, v in (("rate", rate), ("device", "")) if n in known}
        own |= check(known, {n: v for n, v in section.items() if is_misspelt(n, known)})
        if self.options is SimOptions:
            robot = {name: value for name, value in seeker.items() if name in SPECS}
            own["settings"] = _text({**robot, **_settings(section)})
            World(SimOptions(**own).scenario())
        self.options(**own)
        return {**section, **own}


DRIVERS = {
    "iio": Driver("light_sensor", ("light", "raw"), LightOptions),
    "wifi": Driver("wifi_sensor", ("rf", "raw"), WifiOptions),
    "ble": Driver("ble_sensor", ("rf", "raw"), BleOptions),
    "sim": Driver("sim_sensor", ("light", "rf", "raw"), SimOptions),
}


def drivers_with(name: str) -> list[str]:
    """The values of `driver` that take a setting."""
    return [kind for kind, driver in DRIVERS.items() if name in driver.names]


def take_settings(settings: dict[str, object], kind: str) -> dict[str, object]:
    """Remove those of the driver `kind`, and return them. Another driver's are refused."""
    names = DRIVERS[kind].names if kind in DRIVERS else ()
    taken = {name: settings.pop(name) for name in names if name in settings}
    for name in (name for name in settings if name not in ALL_SPECS):
        if kinds := drivers_with(name):
            raise SeekerError(f"{name} needs driver = {' or '.join(kinds)}, not {kind}")
        if is_misspelt(name, names):
            raise SeekerError(f"unknown name {name}{suggestion(name, names)}")
    return taken


def _text(settings: Mapping[str, Any]) -> str:
    return json.dumps(settings, ensure_ascii=False)


def _settings(section: Mapping[str, Any]) -> dict[str, Any]:
    return Document(str(section.get("settings", "")), "settings").mapping()
