"""Runs as an animated GIF."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from newton_seeker.plots.stills import COLOURS, draw_world
from newton_seeker.world.fields import make_field
from newton_seeker.world.trace import Trace

_FRAMES = 60
_MAX_COVERAGE = 1  # Pillow's way to a palette that keeps the colours of small marks
_FRAME_MS, _LAST_FRAME_MS = 100, 2000


def animate(traces: Sequence[Trace], path: Path) -> None:
    """Draw the paths as they grow, side by side."""
    figure = Figure(figsize=(4.6 * len(traces), 4.6), dpi=90)
    figure.subplots_adjust(left=0.14 / len(traces), right=0.98, bottom=0.11, top=0.92)
    canvas: Any = FigureCanvasAgg(figure)
    panels = []
    for axes, trace in zip(figure.subplots(1, len(traces), squeeze=False)[0], traces):
        colour = COLOURS[trace.scenario.parameters.law]
        field = make_field(trace.scenario.field, trace.scenario.seed)
        image, stars = draw_world(axes, trace, field, traces, 0.0)
        (line,) = axes.plot([], [], color=colour, linewidth=0.8)
        (robot,) = axes.plot([], [], "o", color=colour, markeredgecolor="black", zorder=6)
        panels.append((axes, trace, field, image, stars, line, robot))

    frames = []
    for frame in range(1, _FRAMES + 1):
        for axes, trace, field, image, stars, line, robot in panels:
            end = max(len(trace) * frame // _FRAMES, 1)
            x, y, t = trace["x"][:end], trace["y"][:end], trace["t"][end - 1]
            line.set_data(x, y)
            robot.set_data(x[-1:], y[-1:])
            if list(zip(*stars.get_data())) != field.peaks(t):
                stars.set_data(*zip(*field.peaks(t)))
                xs, ys = (
                    np.linspace(low, high, 60).tolist()
                    for low, high in (axes.get_xlim(), axes.get_ylim())
                )
                image.set_data([[field.value(u, v, t) for u in xs] for v in ys])
            axes.set_title(
                f"{trace.scenario.parameters.law}, t = {t:.0f} s: {trace.states[end - 1]}"
            )
        canvas.draw()
        frames.append(Image.fromarray(np.array(canvas.buffer_rgba())).convert("RGB"))
    # One palette for all frames lets the file hold only what changes.
    palette = frames[-1].quantize(255, method=_MAX_COVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=0) for frame in frames)  # type: ignore[arg-type]
    durations = [_FRAME_MS] * len(rest) + [_LAST_FRAME_MS]
    first.save(path, format="GIF", save_all=True, append_images=rest, duration=durations, loop=0)
