"""A forced close's quote orders. Call these under the account's lock.

Once staff have proposed a price for one, the trade stands at MXV, so the close may neither resize nor end it.
"""

from accounts.controls import proposals
from accounts.controls.models import Proposal
from accounts.core import clock
from trading.risk.models import ForcedClose, QuoteOrder

Status = QuoteOrder.Status


def ask(close: ForcedClose, contract: str, lots: int) -> None:
    asked, _created = QuoteOrder.objects.get_or_create(
        account_id=close.account_id,
        contract=contract,
        status=Status.REQUESTED,
        defaults={"quantity": lots, "time": clock.now()},
    )
    if not _is_priced(asked):
        asked.quantity = lots
    asked.forced_close = close
    asked.save()


def withdraw(close: ForcedClose) -> None:
    """One that has a price stays, as an ordinary request, which can be declined if the price is rejected."""
    for asked in close.quoteorder_set.filter(status=Status.REQUESTED):
        if _is_priced(asked):
            asked.forced_close = None
        else:
            asked.status = Status.DECLINED
        asked.save()


def _is_priced(asked: QuoteOrder) -> bool:
    return proposals.is_waiting(Proposal.Kind.QUOTE_ORDER, asked.id)
