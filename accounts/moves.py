"""Where released Python names have moved to. Each still imports from its old place.

`accounts` and `trading` call `install` when they are first imported. The project's own code uses the new
names only, which mypy holds, as it cannot see the old ones.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

MOVED_MODULES: dict[str, str] = {
    "accounts.core.convoy": "accounts.core.db.group_commit",
    "accounts.core.leader": "accounts.core.db.leader",
    "accounts.core.turns": "accounts.core.db.advisory_locks",
    "accounts.core.prepared": "accounts.core.db.prepared",
    "accounts.core.rows": "accounts.core.db.bulk",
    "accounts.core.statements": "accounts.core.db.libpq",
    "accounts.core.snapshot": "accounts.core.db.snapshot",
    "accounts.core.triggers": "accounts.core.db.triggers",
    "accounts.core.bus": "accounts.core.redis.bus",
    "accounts.core.presence": "accounts.core.redis.presence",
    "accounts.core.rates": "accounts.core.redis.rate_limits",
    "accounts.core.workbook": "accounts.core.sheets.writing",
}  # modules
"""Old module to new. A package takes its submodules with it."""

MOVED_NAMES: dict[str, str] = {
    "accounts.core.convoy.Convoy": "accounts.core.db.group_commit.GroupCommit",
    "accounts.core.turns.take_turn": "accounts.core.db.advisory_locks.lock_for_transaction",
    "accounts.core.leader.alone": "accounts.core.db.advisory_locks.run_unless_locked",
    "accounts.core.prepared.Slot": "accounts.core.db.prepared.Parameter",
    "accounts.core.prepared.Together": "accounts.core.db.prepared.Combined",
    "accounts.core.rows.insert_ahead": "accounts.core.db.bulk.insert_without_fsync",
    "accounts.core.rows.update_ahead": "accounts.core.db.bulk.update_without_fsync",
}  # names
"""Names that were renamed, or that did not follow their module."""


def install() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())


def _new_module(old: str) -> str | None:
    if old in MOVED_MODULES:
        return MOVED_MODULES[old]
    package, _, name = old.rpartition(".")
    return f"{MOVED_MODULES[package]}.{name}" if package in MOVED_MODULES else None


class _Finder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if new := _new_module(name):
            is_package = hasattr(import_module(new), "__path__")
            return ModuleSpec(name, _Forwarder(None), is_package=is_package)
        has_old_names = any(old.rpartition(".")[0] == name for old in MOVED_NAMES)
        if has_old_names and (spec := PathFinder.find_spec(name, path)):
            spec.loader = _Forwarder(spec.loader)
            return spec
        return None


class _Forwarder(Loader):
    """Loads a module, if it still exists, and lets it look up in the tables the names that it lacks."""

    def __init__(self, loader: Loader | None) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)  # Tracebacks and debuggers ask a loader for the source.

    def exec_module(self, module: ModuleType) -> None:
        def look_up(name: str) -> Any:
            if new := MOVED_NAMES.get(f"{module.__name__}.{name}"):
                home, _, new_name = new.rpartition(".")
                return getattr(import_module(home), new_name)
            if moved_to := _new_module(module.__name__):
                return getattr(import_module(moved_to), name)
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

        vars(module)["__getattr__"] = look_up
        if self._loader:
            self._loader.exec_module(module)
