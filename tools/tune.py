"""Search for the recipes in `settings/recipes.py` and the rival's gains in `bench/steering.py`.

    python tools/tune.py fitted_newton light [--forward-only] [--generations 30]
    python tools/tune.py steering radio

Every law gets the same method: an evolution strategy on the logarithms of its gains, starting from
the shipped ones, with new seeds in each generation. The seeds start at 1,000,000, far from those
that the benchmark reports.
"""

from __future__ import annotations

import argparse
import math
import random
import statistics
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from newton_seeker import SeekerError
from newton_seeker.bench.steering import GAINS
from newton_seeker.bench.trial import Outcome, run_trial
from newton_seeker.bench.worlds import WORLDS
from newton_seeker.settings.recipes import RECIPES

Judge = Callable[[dict[str, float], int], float]

FIRST_SEED = 1_000_000
POPULATION = 24
MOTION = ["turn_radius", "dither_ratio"]
GRADIENT = [*MOTION, "dither_share", "washout_ratio", "feedback", "feedback_limit"]
FIT = ["min_memory_turn", "max_memory_turn", "min_evidence", "full_evidence", "peak_evidence"]
FREE = {
    "gradient": GRADIENT,
    "newton": [*GRADIENT, "riccati_ratio", "max_inverse_hessian"],
    "fitted_newton": [
        *MOTION,
        *FIT,
        "riccati_ratio",
        "approach_ratio",
        "search_radius",
        "search_swing",
        "track_radius",
        "track_swing",
        "leash",
        "foray_length",
        "trust_radius",
    ],
}
# World, runs of it, and the weight of each.
LIGHT = [("lamp", 12, 3.0), ("dim lamp", 8, 1.0), ("odd lamp", 6, 1.0), ("bowl", 3, 1.0)]
MIX = {"light": [*LIGHT, ("flat", 3, 1.0), ("flat, drifting", 3, 0.5)], "rf": [("radio", 24, 1.0)]}


def cost(world: str, outcome: Outcome, law: str) -> float:
    """The logarithm of the time, plus penalties for missing the benchmark's other figures."""
    if world.startswith("flat"):
        return 3.0 * max(outcome.farthest - 1.3, 0.0) + (outcome.declared < math.inf)
    total = math.log(min(outcome.time, 2.0 * WORLDS[world].duration)) + (not outcome.found)
    if law == "steering":
        return total
    radius = WORLDS[world].radius
    total += 2.0 * min(max(outcome.orbit - 1.05 * radius, 0.0), 0.5)
    if law == "fitted_newton":
        late = min(outcome.declared - min(outcome.entry, 1e6), 1e6) / (70.0 * radius)
        total += 0.1 * min(max(late - 1.0, 0.0), 2.0)
        total += 0.5 * (outcome.declared_distance > 1.5 * radius + (world == "radio") * 0.5)
        if world == "bowl":
            total += 3.0 * min(max(abs(math.log(outcome.d_times_h)) - 0.1, 0.0), 0.5)
    return total


def score(law: str, mix: list[tuple[str, int, float]], robot: str, first_seed: int) -> float:
    """The weighted mean cost over a mix of worlds."""
    settings = {"law": law, "robot": robot}
    try:
        costs = [
            (weight, cost(world, run_trial(world, first_seed + run, settings), law))
            for world, runs, weight in mix
            for run in range(runs)
        ]
    except SeekerError:
        return math.inf
    return sum(weight * value for weight, value in costs) / sum(weight for weight, _ in costs)


def evolve(
    start: dict[str, float], judge: Judge, generations: int, spread: float
) -> dict[str, float]:
    """Minimise `judge(gains, first_seed)`. The answer is the mean of the last few centres."""
    rng = random.Random(0)
    centre = [math.log(value) for value in start.values()]
    weights = [math.log(POPULATION / 2 + 0.5) - math.log(n + 1) for n in range(POPULATION // 2)]
    weights = [weight / sum(weights) for weight in weights]
    spreads, history = [spread] * len(centre), []

    def gains(logs: list[float]) -> dict[str, float]:
        return {name: float(f"{math.exp(log):.3g}") for name, log in zip(start, logs)}

    for generation in range(generations):
        steps = [[rng.gauss(0, 1) for _ in centre] for _ in range(POPULATION // 2)]
        steps += [[-z for z in step] for step in steps]
        seed = FIRST_SEED + 100 * generation
        ranked = sorted(
            (judge(gains([c + s * z for c, s, z in zip(centre, spreads, step)]), seed), step)
            for step in steps
        )
        for i in range(len(centre)):
            best = [(weight, step[i]) for weight, (_, step) in zip(weights, ranked)]
            centre[i] += 0.7 * spreads[i] * sum(weight * z for weight, z in best)
            spreads[i] *= 0.98 * sum(weight * z * z for weight, z in best) ** 0.1
        history.append(list(centre))
        print(generation, f"{ranked[POPULATION // 2][0]:.3f}", gains(centre), flush=True)
    return gains([statistics.fmean(logs) for logs in zip(*history[-5:])])


def main() -> None:
    """Tune one recipe, and print it."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("law", choices=[*FREE, "steering"])
    parser.add_argument("target", choices=[*MIX, *GAINS], help="a sensor; for steering, a world")
    parser.add_argument("--forward-only", action="store_true", help="on a TurtleBot 4")
    parser.add_argument("--generations", type=int, default=30)
    parser.add_argument("--spread", type=float, default=0.3, help="first step, in logarithms")
    args = parser.parse_args()

    table: Any
    key: object
    if args.law == "steering":
        table, key, mix = GAINS, args.target, [(args.target, 24, 1.0)]
    else:
        table, key, mix = RECIPES, (args.law, args.target, not args.forward_only), MIX[args.target]
        if args.law != "fitted_newton" and args.target == "light":
            mix = [("lamp", 16, 1.0), ("odd lamp", 4, 0.3)]
    shipped = table[key]
    robot = "turtlebot4" if args.forward_only else "burger"

    def judge(gains: dict[str, float], first_seed: int) -> float:
        table[key] = shipped._replace(**gains)
        return score(args.law, mix, robot, first_seed)

    start = {name: getattr(shipped, name) for name in FREE.get(args.law, shipped._fields)}
    start = {name: value for name, value in start.items() if value}  # zero is a feature left off
    print(shipped._replace(**evolve(start, judge, args.generations, args.spread)))


if __name__ == "__main__":
    main()
