"""The parameters that all simulator nodes take."""

from __future__ import annotations

from dataclasses import dataclass

from newton_seeker.settings.files import Document
from newton_seeker.settings.schema import setting
from newton_seeker.world.scenario import Scenario, load_scenario


@dataclass(frozen=True)
class ScenarioOptions:
    """How a simulator node is told its world."""

    scenario: str = setting("paper", "", "A shipped scenario or a YAML file; empty for none.")
    settings: str = setting(
        "", "", "Settings on top of the scenario's, as a YAML mapping: {seed: 3, field.x: 2}."
    )

    def load(self) -> Scenario:
        """The scenario, with the settings."""
        settings = Document(self.settings, "settings").mapping()
        return load_scenario(self.scenario, settings) if self.scenario else Scenario("", settings)
