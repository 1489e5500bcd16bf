"""The tutorial finds what its text says, generated pages are current, and links work."""

import json
import re
import shutil
from collections import Counter
from pathlib import Path

import pytest

import dircomm_core as dc
from docs.make_reference import REFERENCE, markdown, reference
from docs.tutorial.make_exports import exports

DOCS = Path(__file__).parents[1] / "docs"
README = DOCS.parent / "README.md"
PAGES = [README, *sorted(DOCS.glob("*.md")), DOCS / "tutorial.ipynb"]
CELLS = json.loads((DOCS / "tutorial.ipynb").read_text(encoding="utf-8"))["cells"]
CODE_CELLS = [cell for cell in CELLS if cell["cell_type"] == "code"]


def test_the_notebook_comes_to_its_finding(tmp_path, monkeypatch, capsys):
    shutil.copytree(DOCS / "tutorial", tmp_path / "tutorial")
    monkeypatch.chdir(tmp_path)
    names = {}
    for cell in CODE_CELLS:
        exec(compile("".join(cell["source"]), cell["id"], "exec"), names)

    assert "15 duplicate records merged" in capsys.readouterr().out
    result, cites = names["result"], names["cites"]
    assert names["swarms"].name.startswith("Robot swarms")
    assert [community.above_chance for community in result] == [True] * 5
    assert re.search("(?i)robot swarms.*drones", names["levels"][0][0].name)
    assert cites.loc["Robot swarms", "Bee foraging"] == 43
    assert cites.loc["Bee foraging", "Robot swarms"] == 7
    [in_both] = result[0].sources.intersection(result[1].sources)
    assert dc.as_community(result.network, [in_both], result[1].terminals).edges == 7
    assert result.network.attributes.loc[in_both, "venue"] == "INVENTED ROBOTICS"
    robotics = cites.filter(regex="swarms|drones", axis="index")
    to_bees = robotics.drop(columns=robotics.index)
    assert to_bees.shape == (2, 3) and to_bees.to_numpy().sum() == 43
    assert names["by_journal"].loc["INVENTED BEE STUDIES", "INVENTED ROBOTICS"] == 0
    assert names["by_journal"].loc["INVENTED ROBOTICS", "INVENTED BEE STUDIES"] > 0
    assert names["explorer"].community.name == "Robot swarms"
    assert dc.load("bees.dircomm")[0].name == "Bee foraging"
    assert "Bee foraging" in Path("report.html").read_text(encoding="utf-8")


def test_the_notebook_stores_no_output():
    assert not any(cell["outputs"] or cell["execution_count"] for cell in CODE_CELLS)


def test_the_exports_are_those_that_the_script_makes():
    for name, text in exports().items():
        assert (DOCS / "tutorial" / name).read_text(encoding="utf-8") == text


def test_the_reference_is_current():
    is_current = REFERENCE.read_text(encoding="utf-8") == reference()
    assert is_current, "Run `python docs/make_reference.py`."


def test_the_reference_explains_every_public_name_and_no_internal_one():
    text = reference()
    assert set(re.findall(r"^### (\w+)$", text, re.MULTILINE)) == {*dc.__all__, "Explorer"}
    assert "| `selection` |" in text and "explorer.wait()" in text
    assert "| `commonality` |" in text and "commonality()" not in text
    assert "`internal`" not in text
    assert "|  |" not in text, "A property has no docstring."


def test_a_docstring_becomes_markdown():
    docstring = "Does it.\n\nArgs:\n    a: Of |S|,\n        in: two lines.\n\nExample:\n    >>> 1"
    assert markdown(docstring) == (
        "Does it.\n\n| parameter | meaning |\n|---|---|\n| `a` | Of \\|S\\|, in: two lines. |\n\n"
        "```pycon\n>>> 1\n```"
    )


def prose(page: Path) -> str:
    """The page's Markdown without its blocks of code."""
    if page.suffix == ".ipynb":
        return "\n".join("".join(cell["source"]) for cell in CELLS if cell not in CODE_CELLS)
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text(encoding="utf-8"))


def anchors(page: Path) -> set[str]:
    """The anchors that GitHub gives the page's headings. It numbers those that repeat."""
    headings = re.findall(r"(?m)^#+ (.+)", prose(page))
    counts = Counter(re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings)
    return {*counts, *(f"{name}-{n}" for name, count in counts.items() for n in range(1, count))}


def resolves(link: str, page: Path) -> bool:
    file, _, anchor = link.partition("#")
    target = page.parent / file if file else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_relative_link_and_anchor_resolves(page):
    links = re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page))
    assert [link for link in links if not resolves(link, page)] == []


def test_the_readme_links_to_every_page():
    linked = set(re.findall(r"\]\(docs/([^)#]+)", prose(README)))
    assert {page.name for page in DOCS.glob("*.md")} <= linked
