"""Every notice that a customer can get. Texts are in the notation of `accounts.core.wording`."""

from dataclasses import dataclass

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from accounts.notices import causes


@dataclass(frozen=True)
class Kind:
    name: str
    subject: object
    text: object
    queue: str = "default"
    because: str = ""
    """Tells apart notices that share a name but have different texts."""
    details: tuple[object, ...] = ()
    """Further sentences. Each is added if the notice has the values that it names."""

    @property
    def is_urgent(self) -> bool:
        return self.queue == "margin_calls"


_WHEN_CLOSED = _(
    "After that we may close positions for you. If the account is short at {days} day closes in a row, they "
    "are closed from {forced_from:time}, even if the call is not due yet. With no equity left they are "
    "closed at once."
)
_AFTER_CLOSE = (
    _("Average prices: {prices:numbers}. Realised profit or loss: {pnl:vnd}, before {fees:vnd} in fees."),
    _("Lots still open: {left}."),
    _("You have no position left, and your balance is {balance:vnd}."),
)
_OF_A_FILL = (
    _(
        "Goods: {goods:either}, futures priced in {unit}. Total value: {value:number} {currency} "
        "({value_vnd:vnd}). Fee: {fee:vnd}."
    ),
    _("Tax and other charges: {tax:vnd}."),
)
_UNPROTECTED = _("Lots of your position in {contract} that now have no stop-loss: {unprotected}.")

DEPOSIT = Kind("deposit", _("Deposit received"), _("{amount:vnd} has been credited to your account."))
DEPOSIT_MOVED_IN = Kind(
    "deposit_moved",
    _("Deposit received"),
    _("Your deposit of {amount:vnd} had gone to another account, and is now in yours. Reason: {reason}"),
    because="credit",
)
DEPOSIT_MOVED_OUT = Kind(
    "deposit_moved",
    _("Balance corrected"),
    _("A deposit of {amount:vnd} was credited to you by mistake, and has been taken back. Reason: {reason}"),
    because="debit",
)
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
WITHDRAWAL_RETURNED = Kind(
    "withdrawal_returned",
    _("Withdrawal returned"),
    _(
        "Your withdrawal of {amount:vnd} did not reach your bank, and is back in your account. Reason: "
        "{reason}"
    ),
)
ADJUSTED_UP = Kind(
    "adjustment",
    _("Balance corrected"),
    _("{amount:vnd} has been added to your account as a correction. Reason: {reason}"),
    because="credit",
)
ADJUSTED_DOWN = Kind(
    "adjustment",
    _("Balance corrected"),
    _("{amount:vnd} has been taken from your account as a correction. Reason: {reason}"),
    because="debit",
)
BANK_ACCOUNT_CHANGED = Kind(
    "bank_account_changed",
    _("Bank account changed"),
    _(
        "Withdrawals are now paid to your account at {bank} ending in {last_digits}. "
        "If you did not ask for this, contact us at once."
    ),
)
CONTACT_CHANGED = Kind(
    "contact_changed",
    _("Contact details changed"),
    _("Your e-mail address or phone number was changed. If you did not ask for this, contact us at once."),
)
DETAILS_CHANGED = Kind(
    "details_changed",
    _("Details changed"),
    _("We have changed these details of yours: {details}. If you did not ask for this, contact us at once."),
)
ANNOUNCEMENT = Kind("announcement", _("Announcement"), "")
"""Its subject and text are staff's own, in the `Announcement` that the notice names."""
NEW_DEVICE = Kind(
    "new_device",
    _("Sign-in from a new device"),
    _(
        "A new device signed in to your account at {time:time} (Vietnam time): {device}. "
        "If this was not you, contact us at once."
    ),
)
PASSWORD_CHANGED = Kind(
    "password_changed",
    _("Password changed"),
    _("Your password was changed. If this was not you, contact us at once."),
)
FACTOR_ON = Kind(
    "second_factor",
    _("Two-step verification turned on"),
    _("Two-step verification was turned on for your account. If this was not you, contact us at once."),
    because="on",
)
FACTOR_OFF = Kind(
    "second_factor",
    _("Two-step verification turned off"),
    _("Two-step verification was turned off. If you did not ask for this, contact us at once."),
    because="off",
)
RECOVERY_CODES_RENEWED = Kind(
    "second_factor",
    _("New recovery codes"),
    _("New recovery codes were made for your account. If this was not you, contact us at once."),
    because="codes",
)
WITHDRAWAL_REQUESTED = Kind(
    "withdrawal_requested",
    _("Withdrawal requested"),
    _(
        "A withdrawal of {amount:vnd} to your account at {bank} ending in {last_digits} was requested. "
        "If this was not you, contact us at once."
    ),
)
WITHDRAWAL_WAITS = Kind(
    "withdrawal_requested",
    _("Withdrawal requested"),
    _(
        "A withdrawal of {amount:vnd} to your account at {bank} ending in {last_digits} was requested. "
        "Your sign-in, contact or bank details changed recently, so it waits until {until:time} (Vietnam "
        "time), or until we have checked with you. If this was not you, contact us at once."
    ),
    because="waits",
)
WITHDRAWAL_ENTERED = Kind(
    "withdrawal_requested",
    _("Withdrawal requested"),
    _(
        "On your instruction, our staff have entered a withdrawal of {amount:vnd} to your account at {bank} "
        "ending in {last_digits}. If you gave no such instruction, contact us at once."
    ),
    because="staff",
    details=(_("It waits until {until:time} (Vietnam time), or until we have checked with you."),),
)
ACCOUNT_CONTAINED = Kind(
    "account_contained",
    _("Sign-in disabled"),
    _(
        "To protect your account we have frozen it and disabled its sign-in. Your positions and the orders "
        "that close them stay. Please contact us."
    ),
)
MARGIN_CALL = Kind(
    "margin_call",
    _("Margin call"),
    _(
        "Your margin ratio has fallen to {ratio:number}%. Please deposit {amount:vnd} or close positions "
        "by {due:time} (Vietnam time). Until then, only orders that close a position are taken."
    ),
    queue="margin_calls",
    details=(_WHEN_CLOSED,),
)
CASH_CALL = Kind(
    "margin_call",
    _("Margin call"),
    _(
        "Your balance of {balance:vnd} is under {percent:number}% of your required margin. Unrealised profit "
        "does not count towards this. Please deposit {amount:vnd} or close positions by {due:time} (Vietnam "
        "time). Until then, only orders that close a position are taken."
    ),
    queue="margin_calls",
    because="cash",
    details=(_WHEN_CLOSED,),
)
_MARGIN_RISES = _(
    "Margin for {products} rises from {starts:time} (Vietnam time). Your positions will need {after:vnd} "
    "instead of {before:vnd}. At today's prices your margin ratio would be {ratio:number}%."
)
_TO_AVOID_A_CALL = _("To avoid a margin call, deposit {amount:vnd} or close positions.")
MARGIN_RISE = Kind("margin_increase", _("Margin is going up"), _MARGIN_RISES)
MARGIN_RISE_SHORT = Kind(
    "margin_increase",
    _("Margin is going up, and your account would be short"),
    format_lazy("{} {}", _MARGIN_RISES, _TO_AVOID_A_CALL),
    because="short",
)
CASH_RATIO_RISE = Kind(
    "margin_increase",
    _("More of your margin must be in cash"),
    _(
        "From {starts:time} (Vietnam time), your balance alone must cover {percent:number}% of your required "
        "margin, which is {needed:vnd}. Your balance is {balance:vnd}. Unrealised profit does not count."
    ),
    because="cash",
    details=(_TO_AVOID_A_CALL,),
)
ORDERS_AT_RISK = Kind(
    "margin_call",
    _("Margin call: orders are cancelled"),
    _(
        "Your margin ratio has fallen to {ratio:number}%, so working orders that would open a position are "
        "cancelled. Please deposit {amount:vnd} or close positions by {due:time} (Vietnam time)."
    ),
    queue="margin_calls",
    because="cancel",
    details=(_WHEN_CLOSED,),
)
LAST_CALL = Kind(
    "margin_call",
    _("Margin call: positions will be closed"),
    _(
        "Your margin ratio has fallen to {ratio:number}%. If it is under {level:number}% from {closes:time} "
        "(Vietnam time), positions are closed for you. Deposit {amount:vnd} to meet the call."
    ),
    queue="margin_calls",
    because="liquidate",
    details=(_("With no equity left they are closed at once."),),
)
NO_EQUITY = Kind(
    "margin_call",
    _("Margin call: positions will be closed"),
    _(
        "Your equity has fallen to {equity:vnd}, so positions are closed for you from {closes:time} "
        "(Vietnam time)."
    ),
    queue="margin_calls",
    because="no_equity",
)
CLOSE_ORDERED = Kind(
    "close_ordered",
    _("Positions will be closed"),
    _(
        "Under Art. 40 of MXV's rules we close positions for you from {closes:time} (Vietnam time). "
        "Reason: {reason}"
    ),
    queue="margin_calls",
)
CALL_BROUGHT_FORWARD = Kind(
    "margin_call",
    _("Margin call: due sooner"),
    _("Please deposit {amount:vnd} or close positions by {due:time} (Vietnam time). Reason: {reason}"),
    queue="margin_calls",
    because="staff",
)
MARGIN_WARNING = Kind(
    "margin_warning",
    _("Margin is running low"),
    _("Your margin ratio is {ratio:number}%. Under {level:number}% you would get a margin call."),
    queue="margin_calls",
)
THIRD_CLOSE = Kind(
    "forced_close",
    _("Positions will be closed"),
    _(
        "Your account was short of margin at {days} day closes in a row. Unless you deposit {amount:vnd} "
        "first, "
        "positions are closed for you when their market is next open."
    ),
    queue="margin_calls",
    because="days",
)
THIRD_CLOSE_CALLED_OFF = Kind(
    "forced_close",
    _("The forced close is called off"),
    _(
        "At the corrected settlement prices, your account was not short of margin at enough day closes in a "
        "row for a forced close. We are stopping it. Any margin call still stands."
    ),
    queue="margin_calls",
    because="called_off",
)
CLOSED_FOR_MARGIN = Kind(
    "forced_close",
    _("Positions were closed"),
    _("For want of margin we made these trades for you: {trades}."),
    queue="margin_calls",
    because="margin",
    details=_AFTER_CLOSE,
)
CLOSED_FOR_EXPIRY = Kind(
    "forced_close",
    _("Position closed at MXV's deadline"),
    _("The contract is about to expire, so we made these trades for you: {trades}."),
    because="expiry",
    details=_AFTER_CLOSE,
)
CLOSED_BY_ORDER = Kind(
    "forced_close",
    _("Positions were closed"),
    _("Under Art. 40 of MXV's rules we made these trades for you: {trades}. Reason: {reason}"),
    because="staff",
    details=_AFTER_CLOSE,
)
DEFICIT = Kind(
    "deficit",
    _("Your account is in deficit"),
    _("Your losses exceeded your balance. You owe {amount:vnd}, and can open nothing until it is paid."),
    queue="margin_calls",
)
EXPIRY_AHEAD = Kind(
    "expiry",
    _("A contract is about to expire"),
    _(
        "Close your position in {contract} before {close_out:time} (Vietnam time), or it will be closed "
        "for you."
    ),
)
CANCELLED_FOR_EXPIRY = Kind(
    "orders_cancelled",
    _("Orders cancelled"),
    _("{contract} is about to expire, so your orders that would open a position in it are cancelled."),
    because="expiry",
)
CANCELLED_BY_MEASURE = Kind(
    "orders_cancelled",
    _("Orders cancelled"),
    _("By MXV's order, {count} of your working orders are being cancelled. Reason: {reason}"),
    because="measure",
)
AWAITS_FINAL_PRICE = Kind(
    "expiry",
    _("A contract has expired"),
    _("{contract} has expired. Your position stays open until MXV publishes its final settlement price."),
    because="final_price",
)
AWAITS_CLOSING_TRADE = Kind(
    "expiry",
    _("A contract has expired"),
    _("{contract} has expired and cannot be delivered. Your position stays open until MXV has closed it."),
    because="closing_trade",
)
STATEMENT_RESTATED = Kind(
    "statement_restated",
    _("Statement replaced"),
    _(
        "A settlement price was corrected, so your statement of {day:date} is replaced. Its equity is "
        "{equity:vnd}, not {was:vnd}. Your balance has not changed. Reason: {reason}"
    ),
)
STATEMENTS_RESTATED = Kind(
    "statement_restated",
    _("Statements replaced"),
    _(
        "A settlement price was corrected, so your statements from {day:date} to {last:date} are replaced. "
        "The first one's equity is {equity:vnd}, not {was:vnd}. Your balance has not changed. "
        "Reason: {reason}"
    ),
    because="several",
)
CASH_SETTLED = Kind(
    "cash_settled",
    _("Position settled in cash"),
    _("{contract} has expired. Your position was closed at the final settlement price, {price:number}."),
)
TO_TAKE_DELIVERY = Kind(
    "delivery_registered",
    _("Registered for delivery"),
    _(
        "You are registered to take delivery of {quantity} {contract}, and to pay for the goods, now worth "
        "{value:vnd}. From {first_notice:date} these lots hold {margin:vnd} of margin."
    ),
    because="take",
)
TO_MAKE_DELIVERY = Kind(
    "delivery_registered",
    _("Registered for delivery"),
    _(
        "You are registered to deliver the goods of {quantity} {contract}, now worth {value:vnd}. "
        "From {first_notice:date} these lots hold {margin:vnd} of margin."
    ),
    because="make",
)
DELIVERY_WITHDRAWN = Kind(
    "delivery_registered",
    _("Registration for delivery withdrawn"),
    _("No lot of {contract} is registered for delivery now. Close the position before its deadline."),
    because="withdrawn",
)
DELIVERED = Kind(
    "delivered",
    _("Delivery recorded"),
    _(
        "The delivery of {quantity} {contract} at {price:number} is recorded. Your balance changed by "
        "{amount:vnd}."
    ),
)
QUOTE_DECLINED = Kind(
    "quote_declined",
    _("Quote order not made"),
    _("Your quote order in {contract} was not made. Reason: {reason}"),
)
BOUGHT = Kind(
    "fill",
    _("Order filled"),
    _("Order {order} bought {quantity} {contract} at {price:number}, at {time:time} (Vietnam time)."),
    because="buy",
    details=_OF_A_FILL,
)
SOLD = Kind(
    "fill",
    _("Order filled"),
    _("Order {order} sold {quantity} {contract} at {price:number}, at {time:time} (Vietnam time)."),
    because="sell",
    details=_OF_A_FILL,
)
ORDER_NOT_SENT = Kind(
    "order_not_sent",
    _("Order not sent"),
    _("Order {order} in {contract} could not reach the exchange in time, and was not placed."),
)
ORDER_HELD_UP = Kind(
    "order_not_sent",
    _("Order not sent"),
    _("Order {order} in {contract} was not placed: the exchange has yet to confirm order {rival}."),
    because="in_doubt",
)
ORDER_ENDED = Kind(
    "order_ended",
    _("Order ended"),
    _("We have checked order {order} in {contract} with the exchange. It has ended, and holds no margin."),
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
    details=(_UNPROTECTED,),
)
EXIT_RESTORED = Kind(
    "exit_restored",
    _("Take-profit or stop-loss placed again"),
    _(
        "Order {order} gave way to a close that left lots of {contract} open. "
        "It is back as order {new}, with a quantity of {lots}."
    ),
)
_ENDED, _NO_STOP = _("Order {order} in {contract} has ended."), _("Position without a stop-loss")
ORDER_ENDED_BY = {
    cause: Kind("order_ended", _("Order ended"), format_lazy("{} {}", _ENDED, text), because=cause)
    for cause, text in causes.TEXTS.items()
}
PROTECTION_ENDED_BY = {
    cause: Kind("protection_ended", _NO_STOP, kind.text, "margin_calls", cause, (_UNPROTECTED,))
    for cause, kind in ORDER_ENDED_BY.items()
}
UNPROTECTED_BY_CORRECTION = Kind(
    "protection_ended", _NO_STOP, _("A trade was corrected."), "margin_calls", "correction", (_UNPROTECTED,)
)
UNPROTECTED_BY_EXCHANGE = Kind(
    "protection_ended",
    _NO_STOP,
    _("The exchange has your stop-loss for fewer lots than it was placed for."),
    "margin_calls",
    "smaller",
    (_UNPROTECTED,),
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
_CONFIRM_IT = _("Please confirm or dispute it under Documents.")
PHONE_ORDER = Kind(
    "phone_order",
    _("Please confirm your instruction"),
    _("Our dealer has acted on an instruction of yours."),
    details=(_("It concerns order {order} in {contract}."), _CONFIRM_IT),
)
PHONE_ORDER_DENIED = Kind(
    "phone_order",
    _("Order not sent"),
    _("Order {order} in {contract}, which you gave to our dealer, could not be placed."),
    because="denied",
    details=(_CONFIRM_IT,),
)
DISPUTE_ANSWERED = Kind(
    "phone_order",
    _("Answer to your dispute"),
    _("We have looked into the instruction of {time:time} that you disputed. {answer}"),
    because="answered",
)
DATA_REQUEST_ACKNOWLEDGED = Kind(
    "data_request",
    _("Your request about personal data"),
    _("We have received your request {request}, and will answer by {due:date}."),
    because="acknowledged",
)
DATA_REQUEST_DONE = Kind(
    "data_request",
    _("Your request about personal data"),
    _("We have carried out your request {request}. {answer}"),
    because="done",
)
DATA_REQUEST_REFUSED = Kind(
    "data_request",
    _("Your request about personal data"),
    _("We cannot carry out your request {request}. {answer}"),
    because="refused",
)
CONTRACT_ACCEPTED = Kind(
    "agreement_accepted",
    _("Entrustment contract accepted"),
    _("You have accepted version {version} of the entrustment contract. Your PDF is under Documents."),
    because="contract",
)
PRIVACY_ACCEPTED = Kind(
    "agreement_accepted",
    _("Privacy notice accepted"),
    _("You have accepted version {version} of the privacy notice. Your PDF is under Documents."),
    because="privacy",
)
ACCOUNT_RESTRICTED = Kind(
    "account_restricted",
    _("Account restricted"),
    _("Only orders that close a position are now taken, and your other working orders are being cancelled."),
)
ACCOUNT_CLOSED = Kind(
    "account_closed", _("Account closed"), _("Your account is closed. Contact us if you want it reopened.")
)
PRICE_ROSE = Kind(
    "price_alert",
    _("Price alert"),
    _("{contract} has risen to {last:number}. Your alert was set at {price:number}."),
    because="above",
)
PRICE_FELL = Kind(
    "price_alert",
    _("Price alert"),
    _("{contract} has fallen to {last:number}. Your alert was set at {price:number}."),
    because="below",
)
FEE_PLAN_JOINED = Kind(
    "fee_plan",
    _("Your trading fees are changing"),
    _("From {since:date} your fees follow the plan {plan}. Each product's page shows your fee."),
    because="joined",
)
FEE_PLAN_CHANGED = Kind(
    "fee_plan",
    _("Your trading fees are changing"),
    _("Your fee plan, {plan}, changes on {since:date}. Each product's page shows your fee from then."),
    because="changed",
)
FEE_PLAN_LEFT = Kind(
    "fee_plan",
    _("Your trading fees are changing"),
    _("From {since:date} you pay the standard fees."),
    because="left",
)
CHARGED = Kind(
    "monthly_charge",
    _("Monthly charge"),
    _("{amount:vnd} has been taken from your account for {charge}, month {month}."),
)

ALL = {
    (kind.name, kind.because): kind
    for kind in (*globals().values(), *ORDER_ENDED_BY.values(), *PROTECTION_ENDED_BY.values())
    if isinstance(kind, Kind)
}
