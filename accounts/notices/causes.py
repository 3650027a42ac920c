"""Why an order ended unfilled. The order and its notice give the same words."""

from enum import StrEnum

from django.utils.translation import gettext_lazy as _


class Cause(StrEnum):
    OWNER = "owner"
    STAFF = "staff"
    CHECKED = "checked"
    PARTNER = "partner"
    GAVE_WAY = "gave_way"
    POSITION_CLOSED = "position_closed"
    COVERED = "covered"
    CROSSED = "crossed"
    MARGIN = "margin"
    ACCOUNT = "account"
    FORCED_CLOSE = "forced_close"
    MEASURE = "measure"
    CONTRACT_EXPIRY = "contract_expiry"
    EXPIRED = "expired"
    UNFILLED = "unfilled"
    EXCHANGE = "exchange"
    REJECTED = "rejected"
    RECHECKED = "rechecked"
    NOT_CLOSED = "not_closed"


TEXTS: dict[str, object] = {
    Cause.STAFF: _("Our staff cancelled it."),
    Cause.CHECKED: _("The exchange confirmed to our staff that it no longer works."),
    Cause.PARTNER: _("The other order of its pair has traded."),
    Cause.GAVE_WAY: _("It gave way to a closing order, and returns for any lots that stay open."),
    Cause.POSITION_CLOSED: _("The position that it would close is gone."),
    Cause.COVERED: _("Your other closing orders cover what is left of the position."),
    Cause.CROSSED: _("It would have traded with your own closing order."),
    Cause.MARGIN: _("It could open a position, and the account is short of margin."),
    Cause.ACCOUNT: _("It could open a position, and the account is restricted or frozen."),
    Cause.FORCED_CLOSE: _("It was cancelled for a forced close in the same contract."),
    Cause.MEASURE: _("It was cancelled by MXV's order."),
    Cause.CONTRACT_EXPIRY: _("It could open a position in a contract that is about to expire."),
    Cause.EXPIRED: _("Its last trading day has ended."),
    Cause.UNFILLED: _("The market did not have enough lots to fill it at once."),
    Cause.EXCHANGE: _("The exchange cancelled it."),
    Cause.REJECTED: _("The exchange rejected it."),
    Cause.RECHECKED: _("It was checked again before being sent, and refused."),
    Cause.NOT_CLOSED: _("It was to reverse a position, which did not close in full."),
}
