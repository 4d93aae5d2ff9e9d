import resource
import subprocess
import sys

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from newton_seeker.plots.plane import draw_world
from newton_seeker.world.loop import World, simulate
from newton_seeker.world.scenario import load_scenario


def test_the_largest_map_is_drawn_in_2_gb(tmp_path):
    greys = np.full((5000, 5000), 254, np.uint8)
    greys[::7, ::9] = greys[1000:1003] = 0  # speckle, and one thin wall
    greys[-200:, :200] = 254
    Image.fromarray(greys).save(tmp_path / "map.pgm")
    (tmp_path / "map.yaml").write_text("{image: map.pgm, resolution: 0.05, origin: [-5, -5, 0]}")
    words = ["burger_light", "--set", "room.map=map.yaml", "--duration", "0.2", "--plot", "run.png"]
    done = subprocess.run(
        [sys.executable, "-m", "newton_seeker", "simulate", *words],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (2 * 10**9,) * 2),
    )
    assert done.returncode == 0, done.stderr
    assert Image.open(tmp_path / "run.png").size == (1200, 560)


def test_zones_and_what_the_lidar_misses_are_drawn_where_they_are():
    settings = {
        "duration": 0.1,
        "start.heading": np.pi / 2,  # from (2.4, -1.8)
        "keep_out": [1, 0, 2, 1],
        "room.low_boxes": [[0.5, 0.5, 1, 2]],
        "room.people": [[-1, 0, -1, 1, 0.5, 0, 9]],
    }
    trace, axes = simulate(load_scenario("burger_light", settings)), Figure().subplots()
    draw_world(axes, trace, World(trace.scenario).field, [trace], 0.0)
    drawn = dict(zip(*axes.get_legend_handles_labels()[::-1]))
    corners = {
        name: drawn[name].get_xy()[:3:2].round(6) for name in ("keep out", "below the lidar")
    }
    assert corners["keep out"].tolist() == [[2.4, -0.8], [1.4, 0.2]]
    assert corners["below the lidar"].tolist() == [[0.5, 0.5], [1, 2]]
    assert drawn["person"].get_xydata().tolist() == [[-1, 0], [-1, 1]]
