"""The manual, against the definitions. `python test/test_docs.py` rewrites its tables."""

import re
from pathlib import Path

import pytest

from newton_seeker import Seeker, make_seeker
from newton_seeker.bringup.plan import ROBOT_ARGUMENTS, SIM_ARGUMENTS
from newton_seeker.cli.parameters import settings_report
from newton_seeker.cli.text import table
from newton_seeker.settings.limits import Limits
from newton_seeker.settings.node import NODE_SPECS
from newton_seeker.settings.parameters import SPECS
from newton_seeker.settings.schema import specs
from newton_seeker.world.scenario import load_scenario

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
LIMITS = specs(Limits)


def reference(known):
    """The table that `newton-seeker parameters` prints, without the ranges of numbers."""
    rows = []
    for line, spec in zip(settings_report(known).splitlines()[2:], known.values()):
        name, default, unit, allowed, meaning = line[2:-2].split(" | ")
        choices = f" One of: {allowed}." if spec.choices else ""
        unit = f"({unit})" if unit and default[-1].isalpha() else unit
        rows.append([name, f"{default} {unit}".strip(), meaning + choices])
    return table(["name", "default", "meaning"], rows, aligned=False)


TABLES = {
    "base parameters": reference(LIMITS),
    "seeker parameters": reference({n: s for n, s in SPECS.items() if n not in LIMITS}),
    "node parameters": reference(NODE_SPECS),
}


def with_current_tables(text):
    return re.sub(
        r"<!-- (.*) -->\n(?s:.*?)<!-- end -->",
        lambda match: f"<!-- {match[1]} -->\n\n{TABLES[match[1]]}\n\n<!-- end -->",
        text,
    )


def blocks(language):
    text = "\n".join(page.read_text() for page in PAGES)
    return re.findall(rf"```{language}\n(.*?)```", text, re.S)


def test_the_reference_tables_are_the_definitions():
    text = "\n".join(page.read_text() for page in PAGES)
    assert [name for name, table in TABLES.items() if table not in text] == []


@pytest.mark.parametrize(("name", "known"), [("sim", SIM_ARGUMENTS), ("robot", ROBOT_ARGUMENTS)])
def test_the_launch_arguments_are_listed(name, known):
    section = (ROOT / "docs/launch.md").read_text().split(f"## `{name}.launch.py`")[1]
    rows = re.findall(r"^\| (.*?) \|", section.split("\n## ")[0], re.M)
    assert sorted(re.findall(r"`(\w+)`", " ".join(rows))) == sorted(known)


def test_the_public_members_exist():
    section = (ROOT / "docs/how-it-works.md").read_text().split("### Public names")[1]
    rows = re.findall(r"^\| (.*?) \|", section.split("\n## ")[0], re.M)
    names = re.findall(r"`(\w+)[(`]", " ".join(rows))
    assert names
    assert [name for name in names if not hasattr(Seeker, name)] == []


def test_links_lead_somewhere():
    links = [
        (p, *link)
        for p in PAGES
        for link in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", p.read_text())
    ]
    assert links
    for page, name, anchor in links:
        target = page.parent / name if name else page
        assert target.exists(), (page, name)
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
            anchors = [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
            assert anchor in anchors, (page, anchor)


@pytest.mark.parametrize(
    "code",
    [code for code in blocks("python") if "launch_description" not in code],  # see test/bringup
    ids=lambda code: code.split()[1],
)
def test_the_python_examples_run(code, capsys):
    exec(code, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("text", blocks("yaml"), ids=lambda text: str(len(text)))
def test_the_yaml_examples_load(text, tmp_path):
    path = tmp_path / "example.yaml"
    path.write_text(text)
    loaded = make_seeker(params_file=path) if "ros__" in text else load_scenario(str(path))
    assert loaded.parameters.law == "fitted_newton"


if __name__ == "__main__":
    for page in PAGES:
        text = page.read_text()
        if (current := with_current_tables(text)) != text:
            page.write_text(current)
