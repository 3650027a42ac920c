"""The back office's subjects. Each is a package with three modules that are found by name.

- `lists` registers its models with Django's admin.
- `urls` has `patterns`, the addresses of its actions and pages.
- `menu` has `SIDEBAR`, and `QUEUES` if it has any for the dashboard.

Its templates are in its own `templates` folder.
"""

from importlib import import_module
from types import ModuleType
from typing import Any

NAMES = [
    "customers",
    "outreach",
    "approvals",
    "money",
    "bank",
    "dealing",
    "prices",
    "risk",
    "expiry",
    "days",
    "earning",
    "books",
    "oversight",
    "legal",
    "alarms",
    "exchange",
    "rulebook",
    "staff",
    "jobs",
]


def load(module: str) -> list[ModuleType]:
    """Import the module of this name from every subject."""
    return [import_module(f"portal.office.{name}.{module}") for name in NAMES]


def collect(module: str, attribute: str) -> list[Any]:
    """Join the lists of this name from every subject that has one."""
    return [item for found in load(module) for item in getattr(found, attribute, [])]
