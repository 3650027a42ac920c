"""The balances and positions that customers are moved in with, which a second person approves."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row, compare
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.controls.tally import Tally
from accounts.core import clock
from accounts.core.days import book_date
from accounts.users.models import User
from trading.orders.valuation.price_comparison import MarketPrices
from trading.settlement.customer_import import importing
from trading.settlement.customer_import.lines import Mover
from trading.settlement.customer_import.planning import Plan
from trading.settlement.customer_import.reasons import ALL_MOVED_IN, FAULTY_FILES, FILE_NAMES

FEW_ROWS = 30
LARGE_BALANCE = 5 * 10**9
LARGE_MOVE = Decimal("0.25")
"""A position may have been opened long ago, so only a wide gap to the market is marked."""


def draft(*, move_id: int, plan: Plan, by: User, decimal_mark: str = "") -> Proposal:
    """The terms repeat the plan's figures, so that showing them needs no reading of the files."""
    terms = {
        "decimal_mark": decimal_mark,
        "files": {file: tally.to_json() for file, tally in plan.tallies.items()},
        "cash_in_file": plan.cash + sum(mover.cash for mover in plan.known),
        "stated_cash": plan.stated_cash,
        "balances": [[mover.title, mover.cash, _bank_account(mover)] for mover in plan.new],
        "positions": [
            [mover.title, each.contract.code, each.lots, each.price] for mover, each in plan.holdings
        ],
    }
    return proposals.draft(Proposal.Kind.CUSTOMER_IMPORT, move_id, by, amount=plan.cash, terms=terms)


def is_long(it: Proposal) -> bool:
    """Whether carrying it out is too much for a request."""
    is_many = len(it.terms["balances"]) + len(it.terms["positions"]) > FEW_ROWS
    return is_many or importing.is_large(move_id=int(it.subject))


def _bank_account(mover: Mover) -> str:
    return f"{mover.application.bank_name} {mover.application.bank_account_number}"


def _check(it: Proposal) -> None:
    plan = importing.preview(move_id=int(it.subject), decimal_mark=it.terms["decimal_mark"])
    if plan.faults:
        raise FAULTY_FILES(count=len(plan.faults))
    if not plan.new and not plan.late:
        raise ALL_MOVED_IN()


def _move_in(it: Proposal, by: User) -> None:
    importing.move_in(move_id=int(it.subject), by=by, decimal_mark=it.terms["decimal_mark"])


def _rows(it: Proposal) -> Iterator[Row]:
    terms = it.terms
    for file, tally in terms["files"].items():
        yield from Tally.from_json(tally).rows(f"{FILE_NAMES[file]}: ")
    if terms["stated_cash"] is not None:
        stated, source = terms["stated_cash"], _("The file's own total")
        yield compare(_("All balances"), terms["cash_in_file"], stated, source, unit="₫", large=Decimal(0))
    for title, cash, bank_account in terms["balances"]:
        is_unusual = not 0 <= cash < LARGE_BALANCE
        source = _("A new account, which pays out to %(bank_account)s") % {"bank_account": bank_account}
        yield Row(title, cash, source=source, unit="₫", is_large=is_unusual)
    market = MarketPrices({code for _title, code, *_rest in terms["positions"]}, book_date(clock.now()))
    for title, code, lots, price in terms["positions"]:
        yield market.row(f"{title} · {code} {lots:+}", code, price, large=LARGE_MOVE)


PROCEDURE = Procedure(permission="onboarding.add_move", check=_check, carry_out=_move_in, rows=_rows)
