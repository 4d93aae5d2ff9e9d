"""`newton-seeker field`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from newton_seeker.cli.outputs import check_writable
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.schema import check, specs, suggestion
from newton_seeker.world.room import PLANS, Room, RoomSpec


def add_arguments(parser: ArgumentParser) -> None:
    """The command's arguments."""
    parser.add_argument(
        "kind",
        help="light: bulb, floorlamp, tablelamp, onfloor, spot, lit; "
        "radio: tag, router_iso, router_dipole, ceiling_iso, ceiling_dipole",
    )
    parser.add_argument("file", type=Path, help="the new .npz file; `bench` looks for KIND_N.npz")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--map", default="", metavar="FILE", help="a map_server YAML file")
    where.add_argument("--plan", default="flat", choices=PLANS, help="default flat")
    parser.add_argument("--plan-seed", default=0, metavar="N", help="which plan; default 0")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="which place; default 0")
    parser.add_argument(
        "--walls", default="brick", choices=("brick", "plasterboard"), help="radio; default brick"
    )


def field(args: Namespace) -> None:
    """Compute the field of a lamp or a radio in a building, with a physics solver."""
    from newton_seeker.world.solvers import placing, radiance, sionna_rt  # SciPy is slow to import

    kind, kinds, path = args.kind, placing.KINDS, args.file.expanduser()
    if kind not in kinds:
        raise SeekerError(f"no kind {kind}: there are {', '.join(kinds)}{suggestion(kind, kinds)}")
    if path.suffix != ".npz":
        raise SeekerError(f"{path} must end in .npz")
    if path.exists():
        raise SeekerError(f"{path} exists already")
    check_writable(path)
    building = {"map": args.map} if args.map else {"plan": args.plan, "plan_seed": args.plan_seed}
    grid = Room(RoomSpec(**check(specs(RoomSpec), building))).grid
    assert grid is not None
    site = placing.place(kind, grid, args.seed)
    is_light = site.field.signal == "light"
    solved = radiance.solve(site) if is_light else sionna_rt.solve(site, args.walls)
    solved.write(path)
    print("Wrote {}. The source is at ({:.2f}, {:.2f}), {:g} m up.".format(path, *solved.source))
