"""Every notice that a customer can get. Texts are in the notation of `accounts.core.wording`."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _


@dataclass(frozen=True)
class Kind:
    name: str
    subject: object
    text: object
    queue: str = "default"


DEPOSIT = Kind("deposit", _("Deposit received"), _("{amount:vnd} has been credited to your account."))
WITHDRAWAL_PAID = Kind(
    "withdrawal_paid",
    _("Withdrawal paid"),
    _("{amount:vnd} has been paid to your account at {bank} ending in {last_digits}."),
)
WITHDRAWAL_RELEASED = Kind(
    "withdrawal_released",
    _("Withdrawal not paid"),
    _("Your withdrawal of {amount:vnd} was not paid, and the money is no longer held. Reason: {reason}"),
)
MARGIN_CALL = Kind(
    "margin_call",
    _("Margin call"),
    _(
        "Your margin ratio has fallen to {ratio:number}%. Please deposit {amount:vnd} or close positions "
        "by {due:time} (Vietnam time). Until then, only orders that close a position are taken."
    ),
    queue="margin_calls",
)
ORDER_NOT_SENT = Kind(
    "order_not_sent",
    _("Order not sent"),
    _("Order {order} in {contract} could not reach the exchange in time, and was not placed."),
)
CHANGE_NOT_MADE = Kind(
    "change_not_made",
    _("Order not changed"),
    _("Order {order} in {contract} could not be amended or cancelled. Please check where it stands."),
)
EXIT_REJECTED = Kind(
    "exit_rejected",
    _("Take-profit or stop-loss rejected"),
    _("The exchange rejected order {order}, an exit for your position in {contract}. Please place it anew."),
)
TRADE_CORRECTED = Kind(
    "trade_corrected",
    _("Trade corrected"),
    _(
        "Your trade of {quantity} {contract} at {price:number} "
        "now stands as {new_quantity} at {new_price:number}."
    ),
)
TRADE_CANCELLED = Kind(
    "trade_cancelled",
    _("Trade cancelled"),
    _("Your trade of {quantity} {contract} at {price:number} has been reversed, and its fee given back."),
)

BY_NAME = {kind.name: kind for kind in list(globals().values()) if isinstance(kind, Kind)}
