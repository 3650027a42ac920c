"""`pyproject.toml` declares what the code needs, and the pinned requirements follow it."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
OWN = ("accounts", "trading", "portal")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
DECLARED = {
    canonicalize_name(requirement.name): requirement
    for requirement in map(Requirement, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["demo"])
}


def imported():
    for path in (path for package in OWN for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module


def test_all_that_the_code_imports_is_declared():
    outside = {module.partition(".")[0] for module in imported()} - {*OWN, *sys.stdlib_module_names}
    providers = packages_distributions()
    declared = {name for name in outside if DECLARED.keys() & map(canonicalize_name, providers.get(name, []))}
    assert ("django" in outside, outside - declared) == (True, set())


@pytest.mark.parametrize("file", ["requirements.txt", "requirements-dev.txt"])
def test_the_pins_are_within_the_declared_bounds(file):
    pins = re.findall(r"^([\w.-]+)==(\S+)", (ROOT / file).read_text(), re.MULTILINE)
    outside = [
        (name, version)
        for name, version in pins
        if name in DECLARED and version not in DECLARED[name].specifier
    ]
    assert (DECLARED.keys() - dict(pins).keys(), outside) == (set(), [])
