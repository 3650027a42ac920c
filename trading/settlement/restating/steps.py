"""Bringing all that rests on a day's settlement prices into line with a restatement.

Each step works from the prices now on record and writes only what differs, so it can be repeated. An
account's statements change together, under its lock. No cash moves, as none rests on these prices.
"""

from collections import defaultdict
from collections.abc import Collection
from copy import copy
from datetime import date
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from django.db.models import Exists, Func, JSONField, Min, OuterRef, Value

from accounts.core import clock
from accounts.core.db import bulk
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.services import notify
from trading.markets.models import SettlementPrice
from trading.markets.selectors import rulebook
from trading.risk import forced_closes
from trading.settlement import day_close, posting
from trading.settlement.models import RESTATED, ReplacedStatement, Restatement, Statement


class Replaced(NamedTuple):
    old: Statement
    new: Statement


def finish_restatements() -> None:
    """Carry out any that has been approved, or go on with one that a dead worker left."""
    for restatement in Restatement.objects.filter(finished_at=None).order_by("id"):
        _Run(restatement).finish()


class _Run:
    def __init__(self, restatement: Restatement) -> None:
        self.restatement, self.day = restatement, restatement.trade_date
        self.price_on = cache(day_close.settlement_price)
        # Over a holiday, or after its last day, a contract keeps the price until it has a newer one.
        newer = SettlementPrice.objects.filter(contract__in=restatement.prices, trade_date__gt=self.day)
        ends = dict(newer.values_list("contract").annotate(Min("trade_date")))
        self.kept_until = max(ends.get(code, date.max) for code in restatement.prices)

    def finish(self) -> None:
        new = {code: change["new"] for code, change in self.restatement.prices.items()}
        day_close.follow_prices(self.day, new)
        progress = Restatement.objects.filter(id=self.restatement.id)
        holders, done = self._holders(), self.restatement.accounts_done
        progress.update(accounts=done + len(holders))
        for batch, _ in day_close.in_batches(self._restate, holders):
            done += len(batch)
            progress.update(accounts_done=done, last_account_id=batch[-1])
        day_close.follow_prices(self.day, new)  # A tick that was on its way may have undone the first.
        progress.update(finished_at=clock.now())

    def _holders(self) -> list[int]:
        """Those still to do."""
        held = Func(
            "positions", Value("$[*].contract"), function="jsonb_path_query_array", output_field=JSONField()
        )
        resting = Statement.objects.alias(held=held).filter(
            held__has_any_keys=list(self.restatement.prices),
            account=OuterRef("id"),
            trade_date__gte=self.day,
            trade_date__lt=self.kept_until,
        )
        accounts = Account.objects.filter(Exists(resting), id__gt=self.restatement.last_account_id)
        return list(accounts.order_by("id").values_list("id", flat=True))

    def _restate(self, accounts: Collection[Account]) -> set[str]:
        by_id, replaced = {each.id: each for each in accounts}, defaultdict[int, list[Replaced]](list)
        last = posting.last_statements(list(by_id), before=self.day)
        for day in day_close.begun_days(self.day):  # Read under the locks: a sandbox may close one meanwhile.
            changed = self._restate_day(by_id, last, day)
            for each in changed:
                replaced[each.new.account_id].append(each)
            if day >= self.kept_until and not changed:
                break
        everything = [each for own in replaced.values() for each in own]
        bulk.insert([self._record_of(each.old) for each in everything])
        bulk.update([each.new for each in everything], *RESTATED)
        for account_id, own in replaced.items():
            self._tell(by_id[account_id], own)
            _follow_the_count(by_id[account_id], own)
        return set()

    def _restate_day(
        self, accounts: dict[int, Account], last: dict[int, Statement], day: date
    ) -> list[Replaced]:
        """`last` has each account's statement before this day, as restated. It is moved on by a day."""
        fills = posting.by_account(posting.posted_fills().filter(account__in=accounts, posted_on=day))
        changed = []
        for old in Statement.objects.filter(account__in=accounts, trade_date=day):
            id_, new, settlements = old.account_id, copy(old), self._prices_for(old)
            traded = posting.Day(accounts[id_], last.get(id_), fills[id_])
            figures = traded.figures(
                old.closing_balance, posting.settlement_quotes(settlements, day), day, {}
            )
            # The margin does not rest on prices, but on that day's registrations for delivery.
            posting.complete(new, traded, figures._replace(required_margin=old.required_margin), settlements)
            last[id_] = new
            if any(getattr(new, name) != getattr(old, name) for name in RESTATED):
                changed.append(Replaced(old, new))
        return changed

    def _prices_for(self, statement: Statement) -> dict[str, Decimal]:
        found = {each["contract"]: Decimal(each["settlement_price"]) for each in statement.positions}
        for code in found.keys() & self.restatement.prices.keys():
            if (price := self.price_on(statement.trade_date, code)) is not None:
                found[code] = price
        return found

    def _record_of(self, old: Statement) -> ReplacedStatement:
        said = {name: getattr(old, name) for name in RESTATED}
        return bulk.new(ReplacedStatement, statement_id=old.id, restatement_id=self.restatement.id, **said)

    def _tell(self, account: Account, replaced: list[Replaced]) -> None:
        (old, new), last = replaced[0], replaced[-1].new
        told = {"day": new.trade_date, "was": old.equity, "equity": new.equity}
        if last is new:
            notify(account, kinds.STATEMENT_RESTATED, **told, reason=self.restatement.reason)
        else:
            notify(
                account,
                kinds.STATEMENTS_RESTATED,
                **told,
                last=last.trade_date,
                reason=self.restatement.reason,
            )


def _follow_the_count(account: Account, replaced: list[Replaced]) -> None:
    """Call off a forced close that too many closes under the call level had brought, or begin one."""

    def is_too_many(statement: Statement) -> bool:
        return statement.closes_short >= rulebook().policy(statement.trade_date).closes_in_a_row

    crossed = [each.new for each in replaced if is_too_many(each.old) != is_too_many(each.new)]
    if not crossed:
        return
    since = list(account.statement_set.filter(trade_date__gte=crossed[0].trade_date).order_by("trade_date"))
    if spared := next((each.trade_date for each in crossed if not is_too_many(each)), None):
        again = next(
            (each.trade_date for each in since if each.trade_date > spared and is_too_many(each)), None
        )
        forced_closes.not_days_short(account, after=spared, until=again)
    if since[-1] in crossed and is_too_many(since[-1]):
        forced_closes.after_days_short(account, days=since[-1].closes_short)
