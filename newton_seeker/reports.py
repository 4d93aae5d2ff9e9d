"""Results as text, for the command line."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from newton_seeker.control.schema import UNLIMITED, Spec
from newton_seeker.world.scenario import load_scenario, shipped
from newton_seeker.world.trace import Trace, summary_line


def as_json(result: object) -> str:
    """Strict JSON, in which null stands for a number that is not finite."""
    return json.dumps(json.loads(json.dumps(result), parse_constant=lambda _: None), indent=2)


def table(header: Sequence[str], rows: Iterable[Sequence[str]], *, aligned: bool = True) -> str:
    """A Markdown table."""
    lines = [list(header), *map(list, rows)]
    widths = [max(len(line[i]) for line in lines) if aligned else 0 for i in range(len(header))]
    lines.insert(1, ["-" * max(width, 3) for width in widths])
    return "\n".join(
        "| " + " | ".join(cell.ljust(width) for cell, width in zip(line, widths)) + " |"
        for line in lines
    )


def run_report(trace: Trace) -> str:
    """A run's summary."""
    s = trace.summary()
    since = "" if s["found_at"] is None else f" (first found at {s['found_at']:.1f} s)"
    lines = [
        "{scenario}: {law} on {robot} with a {sensor} sensor, seed {seed}".format(**s),
        summary_line(s),
        f"{s['state']}: {s['reason']}{since}",
        f"Peak speed {s['peak_speed']:.3g} m/s.",
    ]
    if trace.scenario.room.walls or trace.scenario.room.boxes:
        lines[-1] += f" Collisions: {s['collisions']}."
    return "\n".join(lines)


def prediction_report(p: Mapping[str, Any]) -> str:
    """What `analyze` prints."""

    def against(name: str, unit: str) -> str:
        peak, limit = p[f"peak_{name}"], p[f"{name}_limit"]
        if limit is None:
            return f"{peak:.3g} {unit} (the base has no limit)"
        clipped = ": it will be clipped" if peak > limit * 1.001 else ""
        return f"{peak:.3g} {unit} against the base's {limit:.3g}{clipped}"

    lines = [f"{p['scenario']}: {p['law']}"]
    if p["outside_theorem"]:
        lines.append(f"Outside the theorem: {'; '.join(p['outside_theorem'])}.")
    else:
        lines.append("The paper's analysis covers this law and this field.")
    if p["settling_time"] is None:
        lines.append("Settling time: the averaged model does not apply; use `simulate`.")
    else:
        values = ", ".join(f"{a:.3g}{b:+.3g}i" if b else f"{a:.3g}" for a, b in p["eigenvalues"])
        lines.append(f"Settling time: {p['settling_time']:.4g} s to a tenth of the first distance.")
        lines.append(f"Eigenvalues at the source (1/s): {values}.")
    if p["least_time"] is not None:
        lines.append(f"At its top speed, the base needs about {p['least_time']:.3g} s for that.")
    searching = "" if p["search_size"] is None else f", and ±{p['search_size']:.2g} m while unsure"
    lines += [
        f"Peak speed: {against('speed', 'm/s')}.",
        f"Peak acceleration: {against('acceleration', 'm/s²')}.",
        f"Dither: ±{p['dither_size']:.2g} m{searching}.",
        *(f"Warning: {warning}." for warning in p["warnings"]),
    ]
    return "\n".join(lines)


def sweep_report(results: Sequence[Mapping[str, Any]]) -> str:
    """What `sweep` prints."""
    figures = ["settling (s)", "predicted (s)", "final distance (m)", "d", "state"]
    rows = [
        [
            *(f"{v:g}" if isinstance(v, float) else str(v) for v in r["settings"].values()),
            f"> {r['duration']:g}" if r["settling_time"] is None else f"{r['settling_time']:.1f}",
            "" if r["predicted_settling_time"] is None else f"{r['predicted_settling_time']:.1f}",
            f"{r['final_distance']:.3f}",
            "" if r["law"] == "gradient" else f"{r['inverse_hessian']:.4g}",
            r["state"],
        ]
        for r in results
    ]
    return table([*results[0]["settings"], *figures], rows)


def bench_report(results: Sequence[Mapping[str, Any]]) -> str:
    """What `bench` prints for one table."""

    def number(value: float, digits: int) -> str:
        return f"{value:.{digits}f}" if math.isfinite(value) else "∞"

    def is_flat(r: Mapping[str, Any]) -> bool:
        return bool(r["world"].startswith("flat"))

    def claims(r: Mapping[str, Any]) -> str:
        ever, promptly = 100 * r["declared"], 100 * r["declared_promptly"]
        return f"{ever:.4g} / {promptly:.4g} %, {r['declared_distance']:.2f} m" if ever else "never"

    def note(r: Mapping[str, Any]) -> str:
        notes = {
            "bowl": "d·H {:.2f} to {:.2f}".format(*r["d_times_h"]),
            "furnished room": f"{r['collisions']} collisions",
            "moved lamp": f"slowest {number(r['worst_time'], 1)} s",
        }
        if is_flat(r):
            return f"strays {r['farthest']:.1f} m at most"
        return notes.get(r["world"], "")

    header = ["row", "found % (95 % CI)", "median (s)", "90th (s)", "final (m)", "orbit (m)"]
    header += ["× limit", "says found", "note"]
    rows = [
        [
            r["row"],
            "{:.4g} ({:.0f}–{:.0f})".format(*(100 * v for v in (r["found"], *r["found_interval"]))),
            *("" if is_flat(r) else number(r[key], 1) for key in ("median_time", "p90_time")),
            number(r["final_distance"], 2),
            number(r["orbit"], 2),
            "" if is_flat(r) else number(r["speed_limit_ratio"], 2),
            claims(r),
            note(r),
        ]
        for r in results
    ]
    return table(header, rows)


def scenarios_report() -> str:
    """The table of shipped scenarios."""
    rows = [[f"`{name}`", load_scenario(name).description] for name in shipped()]
    return table(["scenario", "what it shows"], rows)


def settings_report(known: Mapping[str, Spec]) -> str:
    """The reference table of some settings."""

    def default(spec: Spec) -> str:
        value = spec.default
        if spec.derived:
            return "derived"
        if isinstance(value, float):
            return "no limit" if value >= UNLIMITED else f"{value:g}"
        return str(value).lower() if value not in ("", ()) else "none"

    rows = [
        [
            f"`{name}`" + (f" ({spec.symbol})" if spec.symbol else "") + " †" * spec.fixed,
            default(spec),
            spec.unit,
            spec.allowed.removeprefix("a number in ").removeprefix("one of "),
            spec.meaning,
        ]
        for name, spec in known.items()
    ]
    return table(["name", "default", "unit", "allowed", "meaning"], rows, aligned=False)
