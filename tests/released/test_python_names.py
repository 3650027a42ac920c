"""The release's public names under `accounts` and `trading` still work from their old places."""

import pickle
from functools import reduce
from importlib import import_module
from inspect import get_annotations
from types import ModuleType
from unittest.mock import patch

import pytest

from accounts import moves
from tests.released import interface
from tests.released.compatibility import takes
from tests.released.release import INTERFACE
from trading.orders.entry import rules
from trading.orders.messages import ExchangeStatus


def missing_from(names_of):
    """The released names that are not among `names_of(module)`."""
    return [
        f"{module}.{name}"
        for module, names in INTERFACE["names"].items()
        for found in [names_of(module)]
        for name in names
        if name not in found
    ]


def test_every_name_imports():
    def importable(module):
        loaded = import_module(module)
        values = {name: getattr(loaded, name) for name in INTERFACE["names"][module] if hasattr(loaded, name)}
        # A new submodule could hide a released name.
        return [name for name, value in values.items() if not isinstance(value, ModuleType)]

    assert missing_from(importable) == []


def test_every_name_comes_with_a_star_import_and_is_listed_by_dir():
    def starred(module):
        exec(f"from {module} import *", found := {})
        return found.keys() & dir(import_module(module))

    assert missing_from(starred) == []


def test_what_imported_before_django_was_set_up_still_does():
    names = {module: INTERFACE["names"][module] for module in INTERFACE["without_django"]}
    assert set(names) - set(interface.importable_without_django(names)) == set()


def by_position(parameters):
    """For the pre-trade rules and one callback, whose positional parameters have been renamed."""
    return parameters.replace(", *,", ", /, *,") if "*" in parameters else f"{parameters}, /"


def test_the_offered_modules_keep_their_members_and_take_the_released_arguments():
    def is_kept(module, name, parameters):
        *path, last = name.split(".")
        owner = reduce(getattr, path, import_module(module))
        if parameters is None:
            return (
                hasattr(owner, last)
                or last in dir(owner)
                or any(last in get_annotations(each) for each in owner.__mro__)
            )
        if module == "trading.orders.rules" or (module, name) == (
            "trading.exchange.simulator.book",
            "Floor.end",
        ):
            parameters = by_position(parameters)
        return hasattr(owner, last) and takes(getattr(owner, last), parameters)

    broken = [
        f"{module}.{name}({parameters})"
        for module, members in INTERFACE["members"].items()
        for name, parameters in members.items()
        if not is_kept(module, name, parameters)
    ]
    assert broken == []


def test_the_table_of_moves_hides_no_module_of_today():
    assert moves.MOVED_MODULES.keys() & interface.modules().keys() == set()


def test_a_value_pickled_under_its_old_name_loads():
    assert pickle.loads(b"ctrading.orders.messages\nStanding\n(Vworking\ntR.") is ExchangeStatus.WORKING


@pytest.mark.parametrize(("old", "new"), [("check", "enforce"), ("market_is_open", "market_is_open")])
def test_replacing_a_name_in_its_old_place_replaces_what_the_portal_uses(old, new):
    original = getattr(rules, new)
    with patch(f"trading.orders.rules.{old}", "replaced"):
        assert getattr(rules, new) == "replaced"
    assert getattr(rules, new) is original


def test_a_name_that_never_existed_is_still_an_error():
    with pytest.raises(ImportError):
        exec("from trading.orders.rules import nothing")
    with pytest.raises(ImportError):
        import_module("accounts.funding.statements.nothing")
