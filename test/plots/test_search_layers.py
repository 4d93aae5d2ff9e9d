"""Pictures of buildings, and of what the search knows."""

import math

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from newton_seeker.control.motion import placed_at
from newton_seeker.plots import animate
from newton_seeker.plots.search_layers import SearchPanel, Snapshot, replay
from newton_seeker.plots.stills import COLOURS, plot_comparison
from newton_seeker.search.view import Raster, SearchView
from newton_seeker.settings.laws import LAW_TABLE
from newton_seeker.world.loop import simulate
from newton_seeker.world.room import Room, RoomSpec
from newton_seeker.world.scenario import load_scenario

GREEN, ORANGE, NAVY, CYAN = (0, 161, 82), (247, 127, 39), (16, 36, 62), (0, 184, 212)


def has(pixels, colour):
    return np.abs(np.asarray(pixels, int)[..., :3] - colour).max(axis=-1) < 20


def test_the_robots_map_falls_on_the_true_walls_wherever_its_odometry_starts():
    settings = {"duration": 8, "odometry.x": 30, "odometry.heading": 1}
    trace = simulate(load_scenario("house_rf", settings))
    ((view, origin, _),) = replay(trace, [len(trace) - 1])
    grid, room = view.occupancy, Room(trace.scenario.room)
    cells = (np.argwhere(grid.values == 100)[:, ::-1] + 0.5) * grid.cell + grid.origin
    assert len(cells) > 50
    assert max(room.clearance(*placed_at(origin, *cell)) for cell in cells) < 0.15


def test_nothing_is_shown_for_a_run_that_took_another_course():
    trace = simulate(load_scenario("house_rf", {"duration": 8}))
    trace.scenario = load_scenario("house_rf", {"duration": 8, "max_speed": 0.05})
    assert list(replay(trace, [len(trace) - 1])) == [None]


def test_a_view_is_drawn_where_it_lies_in_the_world():
    figure = Figure(figsize=(8, 4))
    like, axes = figure.subplots(1, 2)
    like.set(xlim=(0, 10), ylim=(0, 10))
    view = SearchView(
        pose=(0, 0, 0),
        occupancy=Raster(np.array([[0, 0, 100]], np.int8), (1, 0), 1),
        belief=Raster(np.array([[0.0], [1.0]]), (0, 1), 1),
        route=np.array([(0, -1), (2, -1)]),
        estimate=(0, -3),
        covariance=np.diag([1.0, 0.04]),
        radius=1.5,
    )
    SearchPanel(axes, like, Room(RoomSpec())).show(Snapshot(view, (5, 4, math.pi / 2), [(2, 8)]))
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1]

    def around(x, y):
        column, row = axes.transData.transform((x, y)).astype(int)
        return pixels[row - 2 : row + 3, column - 2 : column + 3]

    assert has(around(4.5, 7.5), NAVY).all()
    assert has(around(2.5, 4.5), ORANGE).all()
    assert has(around(6, 5), GREEN).any()
    assert has(around(2, 8), CYAN).any()
    for on_circle in [(8, 5.5), (9.5, 4)]:
        assert around(*on_circle)[..., 1].min() < 100


@pytest.mark.parametrize("name", ["run.png", "run.gif"])
def test_plot_shows_the_search(cli, tmp_path, monkeypatch, name):
    monkeypatch.setattr(animate, "_FRAMES", 3)
    assert cli("simulate", "house_rf", "--duration", 12, "--plot", tmp_path / name)[0] == 0
    with Image.open(tmp_path / name) as image:
        image.seek(getattr(image, "n_frames", 1) - 1)
        width, height = image.size
        panel = image.convert("RGB").crop((0.55 * width, 0.1 * height, width, 0.7 * height))
    assert has(panel, NAVY).sum() > 200
    assert has(panel, GREEN).any()


def test_every_law_can_be_drawn_beside_the_others(tmp_path):
    traces = [simulate(load_scenario("burger_light", {"law": n, "duration": 2})) for n in LAW_TABLE]
    plot_comparison(traces, tmp_path / "all.svg")
    picture = (tmp_path / "all.svg").read_text()
    assert len({COLOURS[law] for law in LAW_TABLE if COLOURS[law] in picture}) == len(LAW_TABLE)
    assert picture.count("what the robot knows") == 1
