"""The search law in small worlds, run from one state to the next."""

import itertools

from newton_seeker import Seeker
from newton_seeker.control.motion import placed_at
from newton_seeker.world.loop import run
from newton_seeker.world.scenario import Scenario
from newton_seeker.world.trace import Trace

LAMP = {
    "sensor": "light",
    "field.kind": "lamp",
    "field.peak": 2000,
    "field.ambient": 100,
    "sensor.relative_noise": 0.01,
}
RADIO = {"sensor": "rf", "field.kind": "radio", "field.peak": -40, "field.height": 0.5}
RADIO.update({"field.falloff": 2.4, "sensor.noise": 2})
ROOM = {"room.boxes": [(-1.5, -1.5, 4, 1.5)]}


class Search:
    def __init__(self, *parts, **settings):
        given = {"robot": "burger", "law": "search", "duration": 400, "start.x": 2.5}
        for part in (*parts, settings):
            given.update(part)
        self.trace = Trace(Scenario("test", given))
        self.seeker = Seeker(self.trace.scenario.parameters)
        self._ticks = run(self.trace, self.seeker)

    def until(self, *states):
        """Run on to one of these states, and return the distance from the source."""
        assert any(self.seeker.state in states for _ in self._ticks), self.seeker.status
        assert not self.trace["collisions"][-1]
        return self.trace.distances()[-1]

    def states_in(self, seconds):
        ticks = itertools.islice(self._ticks, self.trace.ticks(seconds))
        return {self.seeker.state for _ in ticks}

    def until_it_says(self, words):
        assert any(words in self.seeker.status.reason for _ in self._ticks), self.seeker.status

    @property
    def now(self):
        return self.trace["t"][-1]

    @property
    def place(self):
        return self.trace["x"][-1], self.trace["y"][-1]

    def in_world(self, ahead, left):
        return placed_at((*self.place, self.trace["heading"][-1]), ahead, left)
