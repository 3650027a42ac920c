"""The manual's links, pictures and source paths lead somewhere."""

import re
from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("README*.md"), *(ROOT / "docs").rglob("*.md")])
SOURCE_PATH = re.compile(
    r"(accounts|trading|portal|tests|benchmarks|static|templates|locale|docs|\.ci)/[\w./-]*"
    r"|\w[\w./-]*/[\w.-]+\.(py|tsx?|md|toml|csv|sql)"
)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def links(page):
    """The file and the anchor of each relative link and picture."""
    for target in re.findall(r"]\((?!https?:)([^)]+)\)", prose(page)):
        path, _, anchor = target.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_every_link_anchor_and_picture_resolves(page):
    broken = [
        (file, anchor)
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


@each_page
def test_every_source_path_exists(page):
    paths = filter(SOURCE_PATH.fullmatch, re.findall(r"`([^`]+)`", prose(page)))
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_every_page_and_picture_is_reachable_from_the_readme():
    reached, waiting = set(), {ROOT / "README.md"}
    while waiting:
        reached |= waiting
        waiting = {file for page in waiting if page in PAGES for file, _ in links(page)} - reached
    assert {*PAGES, *(ROOT / "docs").rglob("*.png")} - reached == set()


def test_the_modules_offered_to_other_programs_exist():
    page = prose(ROOT / "docs/developers/contributing.md")
    modules = [
        package + name
        for package, names in re.findall(r"`((?:accounts|trading)\.(?:\w+\.)*)\{?([\w.,]+)}?`", page)
        for name in names.split(",")
    ]
    assert "trading.risk.ladder" in modules
    assert [module for module in modules if not find_spec(module)] == []
