"""Runs as an animated GIF."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from newton_seeker.plots.plane import COLOURS, draw_sources, draw_world
from newton_seeker.plots.search_layers import SearchPanel, replay
from newton_seeker.world.loop import World
from newton_seeker.world.trace import Trace

_FRAMES = 60
_MEDIAN_CUT, _MAX_COVERAGE = 0, 1  # Pillow's ways to the colours of large areas, and small marks
_FRAME_MS, _LAST_FRAME_MS = 100, 2000
_SEARCH_FRAME_MS = 200  # there is more to take in
_PALETTE_FRAMES = 6
_NEARLY_WHITE = 246


def animate(traces: Sequence[Trace], path: Path) -> None:
    """Draw the paths as they grow, side by side; and beside a search, what the robot knows."""
    searches = sum(trace.scenario.parameters.explores for trace in traces)
    count = len(traces) + searches
    figure = Figure(figsize=(4.6 * count, 4.6 + 0.3 * bool(searches)), dpi=90)
    figure.subplots_adjust(
        left=0.14 / count, right=0.98, bottom=0.17 if searches else 0.11, top=0.92
    )
    canvas: Any = FigureCanvasAgg(figure)
    panels = iter(figure.subplots(1, count, squeeze=False)[0])
    frames = []
    for _ in zip(*(_play(panels, trace, traces) for trace in traces)):
        canvas.draw()
        frames.append(Image.fromarray(np.array(canvas.buffer_rgba())).convert("RGB"))
    _save(frames, path, _SEARCH_FRAME_MS if searches else _FRAME_MS)


def _play(panels: Iterator[Any], trace: Trace, extent: Sequence[Trace]) -> Iterator[None]:
    """Take the axes that a trace needs from `panels`, and yield once each frame is ready."""
    p, world = trace.scenario.parameters, World(trace.scenario)
    rows = [max(len(trace) * frame // _FRAMES, 1) - 1 for frame in range(1, _FRAMES + 1)]
    axes, field, colour = next(panels), world.field, COLOURS[p.law]
    image, stars = draw_world(axes, trace, field, extent, 0.0)
    tracks = [(stars, *_draw_robot(axes, colour))]
    if p.explores:
        beside = next(panels)
        search, snapshots = SearchPanel(beside, axes, world.room), replay(trace, rows)
        tracks.append((draw_sources(beside, field, 0.0), *_draw_robot(beside, colour)))
        entries = [stars, *search.legend_entries]
        axes.figure.legend(
            handles=entries, loc="lower center", ncol=len(entries), frameon=False, fontsize=9
        )

    for row in rows:
        x, y, t = trace["x"][: row + 1], trace["y"][: row + 1], trace["t"][row]
        if list(zip(*stars.get_data())) != field.peaks(t):
            left, right, bottom, top = image.get_extent()
            xs, ys = np.linspace(left, right, 60).tolist(), np.linspace(bottom, top, 60).tolist()
            image.set_data([[field.value(u, v, t) for u in xs] for v in ys])
        for sources, line, robot in tracks:
            sources.set_data(*zip(*field.peaks(t)))
            line.set_data(x, y)
            robot.set_data(x[-1:], y[-1:])
        if p.explores:
            search.show(next(snapshots))
        axes.set_title(f"{p.law}, t = {t:.0f} s: {trace.states[row]}")
        yield


def _draw_robot(axes: Any, colour: str) -> tuple[Any, Any]:
    (line,) = axes.plot([], [], color=colour, linewidth=0.8, zorder=3)
    (robot,) = axes.plot([], [], "o", color=colour, markeredgecolor="black", zorder=6)
    return line, robot


def _save(frames: Sequence[Image.Image], path: Path, frame_ms: int) -> None:
    palette = _palette(frames[:: -max(len(frames) // _PALETTE_FRAMES, 1)])
    first, *rest = (frame.quantize(palette=palette, dither=0) for frame in frames)  # type: ignore[arg-type]
    durations = [frame_ms] * len(rest) + [_LAST_FRAME_MS]
    first.save(path, format="GIF", save_all=True, append_images=rest, duration=durations, loop=0)


def _palette(frames: Sequence[Image.Image]) -> Image.Image:
    """One palette for all frames lets the file hold only what changes."""
    sheet = Image.fromarray(np.vstack([np.asarray(frame) for frame in frames]))
    colours: list[int] = []
    for method in (_MEDIAN_CUT, _MAX_COVERAGE):
        colours += (sheet.quantize(127, method=method).getpalette() or [])[: 3 * 127]
    table = np.reshape(colours, (-1, 3))
    table[table.min(axis=1) > _NEARLY_WHITE] = 255  # or Pillow would tint the whole page with one
    palette = Image.new("P", (1, 1))
    palette.putpalette(table.ravel().tolist())
    return palette
