"""`newton-seeker report`."""

from __future__ import annotations

import math
import shutil
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from newton_seeker.cli.outputs import STILLS, check_writable
from newton_seeker.cli.text import add_json_flag, show, table
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.parameters import SENSORS, SPECS

_STATE_ROWS = 30
_CALIBRATION = ("reading_gain", "reading_offset")


def add_arguments(parser: ArgumentParser) -> None:
    """The command's arguments."""
    parser.add_argument("bag", type=Path, help="a rosbag2 folder, or its .mcap or .db3 file")
    add_json_flag(parser)
    parser.add_argument("--plot", type=Path, metavar="FILE", help="write a picture")
    parser.add_argument(
        "--survey", type=Path, metavar="FILE", help="write a CSV for a scenario's field.file"
    )
    for name, what in (("field", "reading"), ("odom", "odometry")):
        parser.add_argument(
            f"--{name}-topic", default="", metavar="TOPIC", help=f"topic of the {what}, if in doubt"
        )
    parser.add_argument(
        "--reading-field", default="", metavar="NAME", help="where in its message the reading is"
    )
    for name in _CALIBRATION:
        parser.add_argument(
            f"--{name.replace('_', '-')}",
            default=SPECS[name].default,
            metavar="X",
            help="as for the seeker",
        )
    parser.add_argument(
        "--sensor", default="", choices=SENSORS, help="default: judged from the readings"
    )


def report(args: Namespace) -> None:
    """Say what a bag shows of the run, the sensor and the field. Needs no ROS."""
    try:
        from newton_seeker.report.recording import read_run
    except ImportError as error:
        raise SeekerError(
            f"`report` needs the rosbags library ({error}): pip install 'rosbags>=0.11.9', "
            "or install this package with its [bags] extra"
        ) from None
    from newton_seeker.report.recorded_run import Analysis

    gain, offset = (SPECS[name].convert(name, getattr(args, name)) for name in _CALIBRATION)
    _check_outputs(args)
    run = read_run(args.bag, args.field_topic, args.odom_topic, args.reading_field)
    analysis = Analysis(run, args.sensor, gain, offset)
    summary = {**analysis.summary(), "replay": None}
    if args.survey:
        analysis.write_survey(args.survey)
        summary["replay"] = analysis.replay_command(args.survey, _program())
        print(f"Wrote {args.survey}.", file=sys.stderr)
    if args.plot:
        from newton_seeker.plots.bag_picture import plot_recording

        plot_recording(analysis, args.plot)
        print(f"Wrote {args.plot}.", file=sys.stderr)
    show(args, summary, _text(summary))


def _program() -> list[str]:
    """The words that start this program again. A colcon workspace keeps it off the PATH."""
    script = Path(sys.argv[0])
    if shutil.which("newton-seeker"):
        return ["newton-seeker"]
    if script.parts[-3:] == ("lib", "newton_seeker", "newton-seeker"):
        return ["ros2", "run", "newton_seeker", "newton-seeker"]
    return [sys.executable, "-m", "newton_seeker"]


def _check_outputs(args: Namespace) -> None:
    if args.plot and args.plot.suffix.lower() not in STILLS:
        raise SeekerError(f"--plot {args.plot} must end in one of {', '.join(STILLS)}")
    if args.plot and args.survey and args.plot.resolve() == args.survey.resolve():
        raise SeekerError("--plot and --survey name the same file")
    for path in filter(None, (args.plot, args.survey)):
        name = path.resolve().name
        of_a_bag = name == "metadata.yaml" or ".mcap" in name or ".db3" in name
        if of_a_bag or path.resolve() == args.bag.resolve():
            raise SeekerError(f"cannot write {path}: that name belongs to a bag")
        check_writable(path)


def _text(s: dict[str, Any]) -> str:
    unit, noise_unit = {"rf": (" dBm", " dB")}.get(s["sensor"], ("", ""))
    sensor = f"{s['readings']} readings on {s['topics']['reading']}, taken as {s['sensor']}"
    sensor += f", at {s['sensor_rate']:.3g} Hz" * math.isfinite(s["sensor_rate"])
    if s["change_rate"] < 0.9 * s["sensor_rate"]:
        sensor += f"; the value changes at only {s['change_rate']:.3g} Hz"
    lines = [
        f"{s['duration']:.1f} s, and {s['distance']:.1f} m driven by {s['topics']['odometry']}.",
        f"{sensor}.",
    ]
    if math.isfinite(s["noise"]):
        steps = f", in steps of {s['step']:.3g}" if s["step"] else ""
        lines.append(f"Noise from one reading to the next: {s['noise']:.2g}{noise_unit}{steps}.")
    lines.append(f"Dependence on heading: {_heading(s)}.")
    lines.append(
        "Strongest place: ({x:.2f}, {y:.2f}) m, at {reading:.4g}".format(**s["strongest"])
        + f"{unit}."
    )
    if s["source"]:
        lines.append(_source(s["source"]))
    lines += [f"Note: {note}." for note in _notes(s)]
    if s["states"]:
        rows = [
            [f"{row['time']:.1f}", f"{row['duration']:.1f}", row["state"], row["reason"]]
            for row in s["states"]
        ]
        if len(rows) > _STATE_ROWS:
            half = _STATE_ROWS // 2
            rows[half:-half] = [["", "", "", f"{len(rows) - 2 * half} more; --json has all"]]
        lines += ["", table(["at (s)", "for (s)", "state", "reason"], rows)]
    if s["replay"]:
        lines += ["", "To try a search on this field:", f"  {s['replay']}"]
    return "\n".join(lines)


def _source(source: dict[str, Any]) -> str:
    place, radius = "({x:.2f}, {y:.2f})".format(**source), source["radius"]
    if source["conclusive"]:
        return f"The source is within {radius:.2f} m of {place}, with a chance of 90 %."
    return (
        f"This drive cannot tell where the source is: the best guess, {place}, may be "
        f"{radius:.0f} m off. Drive over more of the floor, and on past the strongest place."
    )


def _heading(s: dict[str, Any]) -> str:
    amplitude, error = s["heading_amplitude"], s["heading_error"]
    if math.isnan(amplitude):
        return "unknown, as the robot did not face several ways in one place"
    figure = f"{amplitude:.2g} ± {error:.1g}{'' if s['sensor'] == 'raw' else ' dB'} either way"
    return figure if amplitude > 3.0 * error else f"none that stands out of the noise ({figure})"


def _notes(s: dict[str, Any]) -> list[str]:
    unplaced = s["readings"] - s["placed_readings"]
    possible = {
        f"messages that were no valid reading: {s['invalid_readings']}": s["invalid_readings"],
        f"readings with no place, for lack of odometry: {unplaced}": unplaced,
        f"{s['saturated_share']:.0%} of the readings are saturated": s["saturated_share"] >= 0.01,
    }
    return [*s["notes"], *(note for note, holds in possible.items() if holds)]
