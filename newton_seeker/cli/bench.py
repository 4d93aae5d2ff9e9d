"""`newton-seeker bench`."""

from __future__ import annotations

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping, Sequence
from typing import Any

from newton_seeker.cli.text import add_json_flag, as_json, show_map_notes, table
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.schema import suggestion


def add_arguments(parser: ArgumentParser) -> None:
    """The command's arguments."""
    add_json_flag(parser)
    parser.add_argument(
        "tables",
        nargs="*",
        default=["main"],
        help="main (default), search, robots, awkward, degraded, sources, buildings, odometry, "
        "bases, contacts, keep_out, speed",
    )
    parser.add_argument(
        "--runs", type=int, help="for each row; default 100, or with --map 10 of `search` alone"
    )
    parser.add_argument("--first-seed", type=int, default=0, metavar="N", help="default 0")
    parser.add_argument(
        "--only", default="", metavar="TEXT", help="only rows with this in their name"
    )
    parser.add_argument(
        "--map", metavar="FILE", help="run the building tables in this map_server map"
    )
    parser.add_argument(
        "--survey-dir",
        metavar="FOLDER",
        help="add the row `BLE flat`, from calibration_df.csv, layout.csv and anchors.csv in it",
    )
    parser.add_argument(
        "--fields", metavar="FOLDER", help="run `sources` in the fields KIND_N.npz in this folder"
    )


def bench(args: Namespace) -> None:
    """Measure how fast and how surely the seekers arrive, on all cores."""
    from newton_seeker.bench import buildings, contacts, keep_out
    from newton_seeker.bench.open_floor import TABLES, measure
    from newton_seeker.bench.speed import measure_speed

    safety = {"contacts": contacts, "keep_out": keep_out}
    known = [*TABLES, *buildings.TABLES, *safety, "speed"]
    for name in args.tables:
        if name not in known:
            raise SeekerError(
                f"no table {name}: there are {', '.join(known)}{suggestion(name, known)}"
            )
    quick = args.map and args.runs is None
    runs = (10 if quick else 100) if args.runs is None else args.runs
    if not 1 <= runs <= 100_000:
        raise SeekerError(f"--runs = {runs} is not allowed: it must be in [1, 100000]")
    if args.map and not set(args.tables) & set(buildings.TABLES) - {"sources"}:
        raise SeekerError("--map is for the tables in buildings: try `bench buildings --map FILE`")
    if args.survey_dir and not {"sources", "buildings"} & set(args.tables):
        raise SeekerError("--survey-dir is for `bench sources` and `bench buildings`")
    if args.fields and "sources" not in args.tables:
        raise SeekerError("--fields is for `bench sources`")
    seeds = range(args.first_seed, args.first_seed + runs)
    show_map_notes(args.map)
    results: dict[str, object] = {}
    for name in args.tables:
        if name == "speed":
            results[name] = figures = measure_speed()
            text = table(["figure", "value"], ([k, f"{v:.4g}"] for k, v in figures.items()))
        elif name in safety:
            results[name] = counted = safety[name].measure(seeds)
            text = f"Seeds {seeds[0]} to {seeds[-1]}.\n\n{safety[name].describe(counted)}"
        elif name == "sources":
            pairs = buildings.choose(name, args.only, bool(args.survey_dir), args.fields)
            results[name] = measured = buildings.measure(pairs, seeds, args.fields, args.survey_dir)
            where = f"the fields of {args.fields or 'the package'}"
            text = f"Seeds {seeds[0]} to {seeds[-1]}, in {where}.\n\n{sources_report(measured)}"
        elif name in buildings.TABLES:
            pairs = buildings.choose(
                name, args.only or ("search" if quick else ""), bool(args.survey_dir)
            )
            results[name] = measured = buildings.measure(pairs, seeds, args.map, args.survey_dir)
            where = args.map or "a generated flat, office or hall for each"
            text = f"Seeds {seeds[0]} to {seeds[-1]}, in {where}.\n\n{buildings_report(measured)}"
        else:
            rows = [row for row in TABLES[name] if args.only.lower() in row.label.lower()]
            if not rows:
                raise SeekerError(f"--only {args.only} matches no row of {name}")
            results[name] = measured = measure(rows, seeds)
            text = f"Seeds {seeds[0]} to {seeds[-1]}.\n\n{bench_report(measured)}"
        if not args.json:
            print(f"{name}, in simulation. {text}\n" if name != "speed" else text, flush=True)
    if args.json:
        print(as_json(results))


def _number(value: float, digits: int) -> str:
    return f"{value:.{digits}f}" if math.isfinite(value) else "∞"


def _share(r: Mapping[str, Any], key: str) -> str:
    return "{:.4g} ({:.0f}–{:.0f})".format(*(100 * v for v in (r[key], *r[f"{key}_interval"])))


def _median(r: Mapping[str, Any], key: str, digits: int) -> str:
    return "{} ({}–{})".format(*(_number(v, digits) for v in (r[key], *r[f"{key}_interval"])))


def sources_report(results: Sequence[Mapping[str, Any]]) -> str:
    """What `bench sources` prints."""
    header = ["row", "right %", "wrong %", "was there %", "time (s)", "radius true %"]
    header += ["radius (m)", "contacts", "no `found`"]
    unfound = "{unfound}: {unfound_median_distance:.1f} m, {unfound_greatest_distance:.1f} m"
    rows = [
        [
            f"{r['row']}, {r['law']}",
            *(_share(r, key) for key in ("right", "wrong", "reached")),
            _median(r, "median_time", 0),
            _share(r, "radius_true"),
            _number(r["median_radius"], 2),
            str(r["contacts"]),
            unfound.format(**r) if r["unfound"] else "0",
        ]
        for r in results
    ]
    notes = [
        "Right: it said `found` near the true source, on its side of any wall. Wrong: elsewhere.",
        "Was there: it came to a right place at some time. Time: the median to a right `found`.",
        "Radius: the median `source_radius` at the end. It is true if it held the source.",
        "No `found`: the number of such runs, and their median and greatest final distance.",
        "In brackets are 95 % confidence intervals.",
    ]
    if any(r["law"] == "baseline" for r in results):
        notes.append("The baseline covers the floor, and then goes to the strongest reading.")
    return "\n".join([table(header, rows), "", *notes])


def buildings_report(results: Sequence[Mapping[str, Any]]) -> str:
    """What `bench` prints for a table in buildings."""
    header = ["row", "right %", "wrong %", "reached %", "time (s)", "× limit", "contacts"]
    rows = [
        [
            f"{r['row']}, {r['law']}",
            *(_share(r, key) for key in ("right", "wrong", "reached")),
            _median(r, "median_time", 0),
            _median(r, "limit_ratio", 1),
            str(r["contacts"]),
        ]
        for r in results
    ]
    notes = [
        "Right: it said `found` near the source, on the same side of any wall. Wrong: elsewhere.",
        "Time: the median to a right `found`. Limit: the way on foot at top speed.",
        "In brackets are 95 % confidence intervals.",
    ]
    if any(r["law"] == "steering" for r in results):
        notes.append("The steering rival never says `found`, and has no obstacle guard.")
    return "\n".join([table(header, rows), "", *notes])


def contacts_report(r: Mapping[str, Any]) -> str:
    """What `bench contacts` prints."""
    from newton_seeker.bench import contacts

    return contacts.describe(r)


def bench_report(results: Sequence[Mapping[str, Any]]) -> str:
    """What `bench` prints for one table."""

    def is_flat(r: Mapping[str, Any]) -> bool:
        return bool(r["world"].startswith("flat"))

    def claims(r: Mapping[str, Any]) -> str:
        ever, promptly = 100 * r["declared"], 100 * r["declared_promptly"]
        return f"{ever:.4g} / {promptly:.4g} %, {r['declared_distance']:.2f} m" if ever else "never"

    def note(r: Mapping[str, Any]) -> str:
        notes = {
            "bowl": "d·H {:.2f} to {:.2f}".format(*r["d_times_h"]),
            "furnished room": f"{r['collisions']} collisions",
            "moved lamp": f"slowest {_number(r['worst_time'], 1)} s",
        }
        if is_flat(r):
            return f"strays {r['farthest']:.1f} m at most"
        if r["world"] == "radio" and r["declared"] and "declared_wrongly" in r:
            return f"first found wrong in {100 * r['declared_wrongly']:.4g} %"
        return notes.get(r["world"], "")

    header = ["row", "found % (95 % CI)", "median (s)", "90th (s)", "final (m)", "orbit (m)"]
    header += ["× limit", "says found", "note"]
    rows = [
        [
            r["row"],
            _share(r, "found"),
            *("" if is_flat(r) else _number(r[key], 1) for key in ("median_time", "p90_time")),
            _number(r["final_distance"], 2),
            _number(r["orbit"], 2),
            "" if is_flat(r) else _number(r["speed_limit_ratio"], 2),
            claims(r),
            note(r),
        ]
        for r in results
    ]
    return table(header, rows)
