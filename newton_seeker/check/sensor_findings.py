"""The checklist's lines on the reading."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from newton_seeker.check.finding import FAILURE, OK, WARNING, Finding, failure, hertz, short
from newton_seeker.check.observations import Observations
from newton_seeker.check.turning import sensor_turn
from newton_seeker.control.conditioning import NOT_A_READING
from newton_seeker.records import readings
from newton_seeker.records.heading import SIGNIFICANT
from newton_seeker.records.readings import Readings
from newton_seeker.records.trajectory import Array
from newton_seeker.settings.parameters import SPECS, Parameters

WELL_TIMED = 0.05
"""The largest standard error, in seconds, of a delay that is fit to drive by."""

_FULL_SCALE = (255, 1023, 4095, 32767, 54612, 65535)  # of common converters, and of a BH1750
_NOISY = {"rf": 6.0, "light": 0.1}  # dB, and a share of the reading
_COARSE = {"rf": 3.0, "light": 0.05}
_MISLEADING = {"rf": 2.0, "light": 0.5}  # dB of pattern
_BLINDING = 2.0  # dB of pattern, at which a local law misses a lamp
_TIMED = 0.15  # s; a delay with a larger standard error is not shown
_MOUNT = {
    "light": "point the sensor straight up, above the middle of the axle, with nothing to shade it",
    "rf": "stand the antenna upright and clear of the robot; law:=search allows for a pattern",
    "raw": "mount the sensor above the middle of the axle, so that it sees alike in all directions",
}
_STORE = "or let --write store it"


def measure(seen: Observations, p: Parameters) -> dict[str, Any]:
    """The sensor's figures. One that cannot be told is NaN."""
    sent = seen.readings(p)
    valid = sent.where(np.isfinite(sent.signals(p.sensor)))
    fresh = valid.fresh()
    turn = sensor_turn(seen, p) if seen.turn_start < math.inf else None
    timed = turn is not None and turn.delay_error <= _TIMED
    return {
        "readings": len(sent.times),
        "invalid_readings": len(sent.times) - len(valid.times),
        "sensor_rate": readings.mean_rate(sent.times),
        "change_rate": readings.mean_rate((sent if fresh is valid else fresh).times),
        "level": float(np.median(valid.values)) if len(valid.values) else math.nan,
        "noise": readings.noise_at_rest(fresh.where(fresh.times < seen.turn_start)),
        "step": readings.step(valid.values),
        "saturated_share": max(map(readings.saturated_share, _by_motion(seen, fresh))),
        "heading_amplitude": turn.pattern.amplitude if turn else math.nan,
        "heading_amplitude_2": turn.pattern.second if turn else math.nan,
        "heading_error": turn.pattern.error if turn else math.nan,
        "sensor_delay": turn.delay if turn and timed else math.nan,
        "delay_error": turn.delay_error if turn and timed else math.nan,
    }


def _by_motion(seen: Observations, sent: Readings) -> tuple[Array, Array]:
    """The values before the first turn, and those while turning.

    Taken together, a steady sensor that rests at its best heading would look saturated.
    """
    times, yaw_rates = np.array([(-math.inf, 0.0), *seen.commands]).T
    turning = yaw_rates[np.searchsorted(times, sent.times) - 1] != 0
    return sent.values[sent.times < seen.turn_start], sent.values[
        turning & (sent.times < seen.test_start)
    ]


def judge(seen: Observations, m: dict[str, Any], p: Parameters) -> Iterator[Finding]:
    """Judge the figures `m` against the parameters with which the seeker would run."""
    topic, kinds = (
        seen.sensor.topic,
        " and ".join(sorted({*map(short, seen.sensor.peers.values())})),
    )
    if seen.sensor.problem:
        yield failure("reading", seen.sensor.problem)
        return
    if not seen.values:
        cure = "see the driver's log; a radio may be out of range"
        yield Finding("reading", FAILURE, f"{topic} has a publisher, but it is silent", cure)
        return
    if len(seen.sensor.peers) > 1:
        text = f"{' and '.join(seen.sensor.peers)} all publish {topic}"
        yield Finding("reading", WARNING, text, "give each sensor a topic of its own")
    else:
        yield Finding("reading", OK, f"{kinds or 'messages'} on {topic}")
    yield _rate(m, p)
    yield _range(seen, m, p)
    if m["invalid_readings"] == m["readings"]:
        return
    values = seen.readings(p).values
    if len(np.unique(values[np.isfinite(values)])) == 1:
        yield _constant(seen, m, p)
    else:
        yield from _variation(m, p)
    if seen.turn_start < math.inf:
        yield from _heading(m, p)


def _rate(m: dict[str, Any], p: Parameters) -> Finding:
    rate, least = m["change_rate"], SPECS["sensor_rate"].low
    text = hertz(m["sensor_rate"])
    repeats = rate < 0.9 * m["sensor_rate"]
    if repeats:
        text += f", but the value changes at only {hertz(rate)}"
    if not rate >= least:
        cure = f"{least:g} Hz is the least; for BLE, turn off the scanner's duplicate filter"
        if repeats:
            cure = f"{least:g} Hz is the least; some Wi-Fi drivers update only with traffic"
        return Finding("reading rate", FAILURE, text, cure)
    if not 0.8 * p.sensor_rate <= rate <= 1.5 * p.sensor_rate:
        result = FAILURE if m["sensor_rate"] * p.reading_timeout < 1.0 else WARNING
        text += f", and sensor_rate is {p.sensor_rate:.3g}"
        return Finding("reading rate", result, text, f"set sensor_rate={rate:.3g}, {_STORE}")
    return Finding("reading rate", OK, text)


def _range(seen: Observations, m: dict[str, Any], p: Parameters) -> Finding:
    sent = seen.readings(p)
    finite = sent.values[np.isfinite(sent.values)]
    text = f"{finite.min():.5g} to {finite.max():.5g}" if len(finite) else "nothing finite"
    lux = any("Illuminance" in kind for kind in seen.sensor.peers.values())
    likely, share = readings.likely_sensor(finite, lux), m["invalid_readings"] / m["readings"]
    if share:
        cure = "the driver reports errors or overflows: check the wiring, and lower its gain"
        if p.sensor == "light" and likely == "rf":
            cure = "that looks like dBm: use sensor:=rf"
        elif p.sensor == "rf" and np.mean(sent.values > 0) > 0.5:
            percent = "if it is in percent, set reading_gain=0.5 reading_offset=-100"
            cure = percent if finite.max(initial=0) <= 100 else "if it is light, use sensor:=light"
        text += f"; {share:.0%} are no reading, since {NOT_A_READING[p.sensor]}"
        return Finding("reading range", FAILURE if share > 0.5 else WARNING, text, cure)
    if p.sensor == "raw" and likely != "raw":
        text += f", which looks like {'dBm' if likely == 'rf' else 'lux'}, but is taken as raw"
        return Finding("reading range", WARNING, text, f"use sensor:={likely}")
    if p.sensor == "rf" and not -130 <= m["level"] <= -5:
        cure = "bring it to dBm with reading_gain and reading_offset"
        return Finding("reading range", WARNING, f"{text}, which is unlike dBm", cure)
    return Finding("reading range", OK, f"{text}, which suits sensor = {p.sensor}")


def _constant(seen: Observations, m: dict[str, Any], p: Parameters) -> Finding:
    last, seconds = seen.values[-1][1], seen.values[-1][0] - seen.values[0][0]
    text = f"it stayed at {m['level']:g} for {seconds:.0f} s"
    if math.isfinite(last) and int(last) in _FULL_SCALE:
        return Finding("saturation", FAILURE, text, "lower the sensor's gain, or shade it")
    cure = "check the driver; if the sensor is only steady, move a hand over it during the check"
    if last == 0 and p.sensor != "rf":
        cure = "check the wiring; a TurtleBot3's bring-up needs sensors.illumination set to 1"
    return Finding("reading changes", FAILURE, text, cure)


def _variation(m: dict[str, Any], p: Parameters) -> Iterator[Finding]:
    scale, unit = (m["level"] if p.sensor == "light" else 1.0), " dB" * (p.sensor == "rf")
    if m["noise"] > _NOISY.get(p.sensor, math.inf) * scale:
        cure = "keep people still and lamps steady, or let the sensor average for longer"
        yield Finding("noise", WARNING, f"{m['noise']:.2g}{unit} at rest, which is much", cure)
    elif math.isfinite(m["noise"]):
        yield Finding("noise", OK, f"{m['noise']:.2g}{unit} at rest")
    if m["step"] > _COARSE.get(p.sensor, math.inf) * scale:
        cure = "use a finer range of the sensor, or a stronger source"
        yield Finding("steps", WARNING, f"{m['step']:.3g}{unit}, which hides a gentle slope", cure)
    else:
        yield Finding("steps", OK, f"{m['step']:.3g}{unit}" if m["step"] else "none")
    if m["saturated_share"]:
        text = f"{m['saturated_share']:.0%} of the readings are at a ceiling"
        yield Finding("saturation", FAILURE, text, "lower the sensor's gain, or shade it")
    else:
        yield Finding("saturation", OK, "none")


def _heading(m: dict[str, Any], p: Parameters) -> Iterator[Finding]:
    if math.isnan(m["heading_amplitude"]):
        text = "not measured: it needs a base that turns, and more readings"
        yield Finding("heading", WARNING, text, "mend the other lines, or raise --turns")
        return
    unit = "" if p.sensor == "raw" else " dB"
    size = math.hypot(m["heading_amplitude"], m["heading_amplitude_2"])
    text = (
        f"the reading swings by {m['heading_amplitude']:.2g}{unit} either way once a turn, and by "
        f"{m['heading_amplitude_2']:.2g} twice a turn (± {m['heading_error']:.1g})"
    )
    if size > max(_MISLEADING.get(p.sensor, 0.0), SIGNIFICANT * m["heading_error"]):
        blinded = p.sensor == "light" and size > _BLINDING and not p.explores
        yield Finding("heading", FAILURE if blinded else WARNING, text, _MOUNT[p.sensor])
    else:
        yield Finding("heading", OK, text)

    delay = m["sensor_delay"]
    text = f"{delay:.2f} ± {max(m['delay_error'], 0.01):.2f} s"
    if math.isnan(delay):
        yield Finding("delay", OK, "not measured: the reading depends too little on the heading")
    elif m["delay_error"] > WELL_TIMED:
        far = abs(delay - p.sensor_delay) > 3.0 * m["delay_error"]
        text += ", which is too rough to store"
        yield (
            Finding("delay", WARNING, text, "raise --turns") if far else Finding("delay", OK, text)
        )
    elif abs(delay - p.sensor_delay) > 0.1:
        text += f", and sensor_delay is {p.sensor_delay:g}"
        yield Finding("delay", WARNING, text, f"set sensor_delay={delay:.2f}, {_STORE}")
    else:
        yield Finding("delay", OK, text)
