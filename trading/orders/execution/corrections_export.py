"""The report of undone trades that the member owes MXV (Art. 31.4, 32)."""

from collections.abc import Iterable, Iterator

from django.conf import settings
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from trading.orders.models import Correction


def correction_rows(corrections: Iterable[Correction]) -> Iterator[list[object]]:
    """Each trade as Art. 30.2 identifies it, and then what was done about it."""
    heads = [
        *(_("member"), _("account"), _("order"), _("id at the exchange"), _("id of the trade")),
        *(_("contract"), _("side"), _("quantity"), _("price"), _("time"), _("trade date")),
        *(_("kind"), _("new quantity"), _("new price"), _("moved to"), _("reason"), _("entered by")),
        _("undone"),
    ]
    yield [capfirst(head) for head in heads]
    for each in corrections:
        if fill := each.fill:
            yield [
                *(settings.MEMBER_CODE, fill.account, fill.order_id, each.order.exchange_order_id),
                *(fill.execution_id, fill.contract, fill.get_side_display(), fill.quantity, fill.price),
                *(fill.time, fill.trade_date, each.get_kind_display(), each.quantity, each.price),
                *(each.moved_to, each.reason, each.by, each.time),
            ]
