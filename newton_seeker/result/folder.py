"""Write a result to a new folder. Run as a program, it takes a Writer's result on its input."""

from __future__ import annotations

import contextlib
import itertools
import json
import os
import pickle
import sys
import time
from collections.abc import Callable
from pathlib import Path

from newton_seeker.records.survey_export import spans_floor, write_survey
from newton_seeker.result import map_export, scenario_export
from newton_seeker.result.outcome import Result


def write_folder(result: Result, directory: Path) -> tuple[Path, list[str]]:
    """Return the new folder, and a message for each file that could not be written."""
    folder = _new_folder(directory, f"{time.strftime('%Y-%m-%d_%H-%M-%S')}_{result.outcome}")
    problems: list[str] = []

    def write(name: str, writer: Callable[[Path], object]) -> bool:
        """Under its name, a file is whole."""
        partial = folder / f"partial_{name}"
        try:
            writer(partial)
            partial.rename(folder / name)
        except (OSError, ImportError) as error:
            problems.append(f"cannot write {folder / name}: {_cause(error)}")
            with contextlib.suppress(OSError):
                partial.unlink()
            return False
        return True

    def write_text(name: str, text: str) -> bool:
        return write(name, lambda path: path.write_text(text, encoding="utf-8"))

    write_text("result.json", json.dumps(result.summary(), indent=2) + "\n")
    surveyed = spans_floor(result.readings[:, :2]) and write(
        "survey.csv", lambda path: write_survey(path, result.readings)
    )
    plan = map_export.upright(result)
    mapped = (
        plan is not None
        and write("map.pgm", lambda path: path.write_bytes(map_export.image(plan)))
        and write_text("map.yaml", map_export.header(plan, "map.pgm"))
    )
    if surveyed:
        scenario = scenario_export.scenario(result, "survey.csv", "map.yaml" if mapped else "")
        write_text("scenario.yaml", scenario)
    write("result.png", lambda path: _draw(result._replace(floor_plan=plan), path))
    return folder, problems


def _new_folder(directory: Path, name: str) -> Path:
    directory.mkdir(parents=True, exist_ok=True)
    for count in itertools.count(1):
        folder = directory / (name if count == 1 else f"{name}_{count}")
        with contextlib.suppress(FileExistsError):
            folder.mkdir()
            break
    return folder


def _draw(result: Result, path: Path) -> None:
    from newton_seeker.result.picture import plot_result  # slow to load, so the data go first

    plot_result(result, path)


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error)


def main() -> None:
    """Print a line for the folder, and one that begins with `cannot` for each problem."""
    os.nice(10)
    result, directory = pickle.load(sys.stdin.buffer)
    try:
        folder, problems = write_folder(result, Path(directory).expanduser().absolute())
    except (OSError, RuntimeError, ValueError) as error:
        print(f"cannot write the result to result_dir = {directory}: {_cause(error)}")
        return
    if (folder / "result.json").exists():
        print(f"the result is in {folder}")
    for problem in problems:
        print(problem)


if __name__ == "__main__":
    main()
