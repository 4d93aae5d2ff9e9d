"""Path gain at 2.44 GHz, by ray tracing with Sionna RT."""

from __future__ import annotations

import dataclasses
import math
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from newton_seeker.settings.errors import SeekerError
from newton_seeker.world.field_file import CELL, FieldFile
from newton_seeker.world.solvers.placing import CEILING, SENSOR, Site

_FREQUENCY = 2.44e9  # Hz
_THICKNESSES = {"brick": 0.06, "plasterboard": 0.0125, "concrete": 0.2}  # m, at each face of a wall
_RAYS = 3_000_000
_DEPTH = 7  # reflections and transmissions
_SILENT = -120.0  # dB where no ray came
_OLD_LLVM = 15  # on which the solver aborts


def solve(site: Site, walls: str) -> FieldFile:
    """Paths add in power, so there is no fading. Diffraction is left out."""
    rt, field = _library(), site.field
    scene = rt.load_scene()
    scene.frequency = _FREQUENCY
    parts = {walls: site.faces, "concrete": [site.level(0.0), site.level(CEILING)]}
    with tempfile.TemporaryDirectory() as folder:
        for name, faces in parts.items():
            path = Path(folder, f"{name}.obj")
            lines = ["v {} {} {}".format(*corner) for face in faces for corner in face]
            for n in range(1, 4 * len(faces), 4):
                lines += [f"f {n} {n + 1} {n + 2}", f"f {n} {n + 2} {n + 3}"]
            path.write_text("\n".join(lines) + "\n")
            material = rt.ITURadioMaterial(name, name, _THICKNESSES[name])
            scene.edit(
                add=rt.SceneObject(fname=str(path), name=f"of-{name}", radio_material=material)
            )

    pattern = "iso" if site.kind.endswith("iso") else "dipole"
    scene.tx_array = rt.PlanarArray(num_rows=1, num_cols=1, pattern=pattern, polarization="V")
    turned = [site.rng.uniform(0.0, math.tau), math.acos(site.rng.uniform(-1.0, 1.0)), 0.0]
    orientation = turned if site.kind == "tag" else [0.0] * 3
    scene.add(rt.Transmitter("source", position=list(field.source), orientation=orientation))
    low, _, high, _ = np.array(site.level(SENSOR))
    radio_map = rt.RadioMapSolver()(
        scene,
        center=(0.5 * (low + high)).tolist(),
        orientation=[0.0] * 3,
        size=((high - low)[:2] - 1e-3).tolist(),  # or rounding may add a cell
        cell_size=[CELL, CELL],
        samples_per_tx=_RAYS,
        max_depth=_DEPTH,
    )
    power = site.smoothed(radio_map.path_gain.numpy()[0].T, ~field.solid, 0.12)
    decibels = 10.0 * np.log10(np.maximum(power, 10.0 ** (0.1 * _SILENT)))
    return dataclasses.replace(field, value=np.round(4.0 * decibels) / 4.0)


def _library() -> Any:
    cure = "install a newer one (apt install libllvm19), and set DRJIT_LIBLLVM_PATH to its file"
    try:
        import drjit
        from sionna import rt
    except ModuleNotFoundError:
        raise SeekerError("radio needs Sionna RT: run `pip install sionna-rt`") from None
    except ImportError as error:
        raise SeekerError(f"Sionna RT needs LLVM, and did not load ({error}): {cure}") from None
    if not drjit.has_backend(drjit.JitBackend.CUDA) and drjit.detail.llvm_version()[0] <= _OLD_LLVM:
        raise SeekerError(f"Sionna RT aborts on LLVM {_OLD_LLVM} and older: {cure}")
    return rt
