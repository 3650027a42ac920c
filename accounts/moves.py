"""Where released Python names have moved to. Each still imports from its old place.

`accounts` and `trading` call `install` when they are first imported. The project's own code uses the new
names only: mypy cannot see the old ones, and so rejects them.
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
    "accounts.notices.mail": "accounts.notices.channels.email",
    "accounts.notices.webhook": "accounts.notices.channels.webhook",
    "trading.orders.life": "trading.orders.lifecycle",
    "trading.orders.placing": "trading.orders.entry.placing",
    "trading.orders.proposal": "trading.orders.entry.context",
    "trading.orders.rules": "trading.orders.entry.rules",
    "trading.orders.limits": "trading.orders.entry.limits",
    "trading.orders.member_lots": "trading.orders.entry.member_limit",
    "trading.orders.preview": "trading.orders.entry.preview",
    "trading.orders.outbox": "trading.orders.execution.outbox",
    "trading.orders.answers": "trading.orders.execution.reports",
    "trading.orders.acknowledgements": "trading.orders.execution.acknowledgements",
    "trading.orders.fills": "trading.orders.execution.fills",
    "trading.orders.corrections": "trading.orders.execution.corrections",
    "trading.orders.report": "trading.orders.execution.corrections_export",
    "trading.orders.linked": "trading.orders.exits.linked",
    "trading.orders.flatten": "trading.orders.exits.flatten",
    "trading.orders.portfolio": "trading.orders.valuation.portfolio",
    "trading.risk.expiry": "trading.expiry.close_outs",
    "trading.risk.delivery": "trading.expiry.delivery",
    "trading.risk.quote_orders": "trading.expiry.quote_orders",
    "trading.risk.holding": "trading.expiry.holding",
    "trading.risk.tasks": "trading.expiry.tasks",
    "trading.risk.withdrawals": "trading.treasury.withdrawals",
    "trading.risk.approvals": "trading.treasury.approvals",
    "trading.risk.standing": "trading.treasury.account_closing",
    "trading.risk.sweep": "trading.risk.screening",
    "trading.risk.outline": "trading.risk.screening_loader",
    "trading.risk.forced": "trading.risk.forced_closes",
    "trading.risk.closer": "trading.risk.forced_close_steps",
    "trading.settlement.moving_in": "trading.settlement.customer_import.importing",
    "trading.settlement.moving_columns": "trading.settlement.customer_import.columns",
    "trading.settlement.moving_lines": "trading.settlement.customer_import.lines",
    "trading.settlement.moving_plan": "trading.settlement.customer_import.planning",
    "trading.settlement.moving_reasons": "trading.settlement.customer_import.reasons",
    "trading.settlement.closing": "trading.settlement.day_close",
    "trading.positions.tape": "trading.positions.replay",
    "accounts.funding.statements": "accounts.funding.bank_files",
    "accounts.funding.importing": "accounts.funding.bank.importing",
    "accounts.funding.lines": "accounts.funding.bank.lines",
    "accounts.funding.reports": "accounts.funding.bank.reports",
    "accounts.funding.transfers": "accounts.funding.bank.transfers",
    "accounts.funding.webhook": "accounts.funding.bank.webhook",
    "accounts.funding.recognising": "accounts.funding.bank.matching",
    "accounts.customers.standing": "accounts.customers.statuses",
    "accounts.onboarding.turns": "accounts.onboarding.same_identity",
    "trading.markets.calendars": "trading.markets.schedule.calendars",
    "trading.markets.dates": "trading.markets.schedule.dates",
    "trading.markets.deadlines": "trading.markets.schedule.deadlines",
    "trading.markets.sessions": "trading.markets.schedule.sessions",
    "trading.markets.imports": "trading.markets.decision_files",
    "trading.exchange.simulator.desk": "trading.exchange.simulator.order_handler",
    "trading.exchange.simulator.referee": "trading.exchange.simulator.price_limits",
    "trading.exchange.fix.link": "trading.exchange.fix.order_link",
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
    "trading.orders.messages.Ask": "trading.orders.messages.RequestType",
    "trading.orders.messages.Standing": "trading.orders.messages.ExchangeStatus",
    "trading.orders.proposal.Scene": "trading.orders.entry.context.PreTradeContext",
    "trading.orders.proposal.Proposal": "trading.orders.entry.context.PreTradeCheck",
    "trading.orders.proposal.propose": "trading.orders.entry.context.prepare_check",
    "trading.orders.labels.ASKS": "trading.orders.labels.REQUEST_TYPES",
    "trading.orders.corrections.take_exchanges_word": (
        "trading.orders.execution.corrections.record_trade_change"
    ),
    "trading.orders.entry.Ticket": "trading.orders.terms.Ticket",
    "trading.orders.entry.made_before": "trading.orders.entry.idempotency.made_before",
    "trading.orders.entry.check_repeat": "trading.orders.entry.idempotency.check_repeat",
    "trading.orders.entry.judge": "trading.orders.entry.tickets.to_orders",
    "trading.orders.entry.raise_if_denied": "trading.orders.entry.tickets.raise_if_denied",
    "trading.orders.valuation.MarkedPosition": "trading.orders.valuation.mark_to_market.MarkedPosition",
    "trading.orders.valuation.Valuation": "trading.orders.valuation.mark_to_market.Valuation",
    "trading.orders.valuation.value_now": "trading.orders.valuation.mark_to_market.value_now",
    "trading.orders.valuation.is_stale": "trading.orders.valuation.mark_to_market.is_stale",
    "trading.orders.rules.check": "trading.orders.entry.rules.enforce",
    "trading.risk.sweep.Sweep": "trading.risk.screening.Screening",
    "trading.positions.tape.Tape": "trading.positions.replay.Replay",
    "accounts.users.factors.Standing": "accounts.users.factors.SecondFactorStatus",
    "accounts.users.factors.standing": "accounts.users.factors.status",
    "trading.exchange.simulator.desk.Desk": "trading.exchange.simulator.order_handler.OrderHandler",
    "trading.settlement.moving_lines.customer": "trading.settlement.customer_import.lines.read_customer",
    "trading.settlement.moving_lines.holding": "trading.settlement.customer_import.lines.read_holding",
    "trading.exchange.fix.link.Link": "trading.exchange.fix.order_link.FixOrderLink",
    "trading.exchange.fix.link.LoggedOn": "trading.exchange.link.LoggedOn",
    "trading.exchange.fix.link.LoggedOut": "trading.exchange.link.LoggedOut",
    "trading.exchange.fix.link.Unreadable": "trading.exchange.link.Unreadable",
    "trading.exchange.fix.link.Traffic": "trading.exchange.link.Traffic",
    "trading.exchange.fix.link.SYMBOLS_PER_REQUEST": "trading.exchange.fix.price_link.SYMBOLS_PER_REQUEST",
    "accounts.customers.reasons.WRONG_STANDING": "accounts.customers.reasons.WRONG_STATUS",
    "trading.exchange.simulator.reports.standing": "trading.exchange.simulator.reports.order_status",
    "trading.exchange.fix.link.log": "trading.exchange.fix.session.log",
}  # names
"""Names that were renamed, or that did not follow their module."""


_HOMES_OF_MOVED_NAMES = {old.rpartition(".")[0] for old in MOVED_NAMES}


def install() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())


def _new_module(old: str) -> str | None:
    if old in MOVED_MODULES:
        return MOVED_MODULES[old]
    package, _, name = old.rpartition(".")
    return f"{MOVED_MODULES[package]}.{name}" if package in MOVED_MODULES else None


def _new_place(module: str, name: str) -> tuple[ModuleType, str] | None:
    """The module that holds an old module's attribute today, and its name there."""
    if new := MOVED_NAMES.get(f"{module}.{name}"):
        home, _, new_name = new.rpartition(".")
        return import_module(home), new_name
    if (moved_to := _new_module(module)) and not name.startswith("__"):
        return import_module(moved_to), name
    return None


class _OldModule(ModuleType):
    """Reads and writes each moved name in its new place."""

    def __getattr__(self, name: str) -> Any:
        if place := _new_place(self.__name__, name):
            return getattr(*place)
        if name == "__all__":  # For `import *`.
            return [each for each in dir(self) if not each.startswith("_")]
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")

    def __setattr__(self, name: str, value: Any) -> None:
        # Python sets each imported submodule on its package. An old one must not replace the new one.
        if not isinstance(value, _OldModule) and (place := _new_place(self.__name__, name)):
            setattr(*place, value)
        else:
            super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        if place := _new_place(self.__name__, name):
            delattr(*place)
        else:
            super().__delattr__(name)

    def __dir__(self) -> list[str]:
        rows = (old.rpartition(".") for old in MOVED_NAMES)
        renamed = [name for module, _, name in rows if module == self.__name__]
        moved_to = _new_module(self.__name__)
        return [*{*vars(self), *renamed, *(dir(import_module(moved_to)) if moved_to else ())}]


class _Finder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if new := _new_module(name):
            is_package = hasattr(import_module(new), "__path__")
            return ModuleSpec(name, _Loader(None), is_package=is_package)
        if name in _HOMES_OF_MOVED_NAMES and (spec := PathFinder.find_spec(name, path)):
            spec.loader = _Loader(spec.loader)
            return spec
        return None


class _Loader(Loader):
    """Makes an `_OldModule`, and runs the module's source in it if it still has one."""

    def __init__(self, loader: Loader | None) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)  # Tracebacks and debuggers ask a loader for the source.

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _OldModule(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        if self._loader:
            self._loader.exec_module(module)
