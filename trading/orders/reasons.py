from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Reason

UNKNOWN_CONTRACT = Reason("unknown_contract", _("There is no contract {contract}."))
NOT_LISTED = Reason("not_listed", _("{contract} is not listed for trading today."))
MARKET_CLOSED = Reason(
    "market_closed", _("The market for {contract} is closed. It opens at {opens_at:time}.")
)
CUT_OFF = Reason(
    "market_closed", _("Trading in {contract} ended at {ended_at:time}, on its last day."), because="cut_off"
)
UNCONFIRMED = Reason(
    "close_only",
    _(
        "No position can be opened in {product} until we have confirmed its margin and fee. "
        "Closing orders are taken."
    ),
    because="unconfirmed",
)
OFF_SCREEN = Reason(
    "not_listed",
    _("{contract} has left the screen. Ask for a quote order to close it."),
    because="quote_order",
)
HALTED = Reason(
    "market_closed", _("Trading in {contract} is halted. Orders can only be cancelled."), because="halted"
)
PRE_OPEN = Reason(
    "market_closed",
    _("{contract} is about to reopen. Until then only limit and stop orders that are GTC or GTD are taken."),
    because="pre_open",
)
NO_CANCEL = Reason(
    "market_closed",
    _(
        "{contract} reopens within a minute. Until then only new limit and stop orders that are DAY or GTC "
        "are taken, and none can be amended or cancelled."
    ),
    because="pre_open_no_cancel",
)
DAY_ONLY = Reason(
    "day_only", _("{contract} is on the screen for today only, so an order cannot last longer.")
)
BEING_CLOSED = Reason("being_closed", _("Your position in {contract} is being closed for you. Please wait."))
OFF_TICK = Reason(
    "off_tick", _("The price {price:number} is not a multiple of the tick, {tick_size:number}.")
)
OUTSIDE_BAND = Reason(
    "outside_band", _("The price {price:number} is outside today's band, {low:number} to {high:number}.")
)
PAST_EXPIRY = Reason(
    "past_expiry", _("The order's last day must not be before the trade date, {trade_date}.")
)
STALE_PRICE = Reason("stale_price", _("There is no current price for {contract}."))
ORDER_LIMIT = Reason(
    "order_limit", _("An order may be for {limit} lots at most; this one is for {quantity}.")
)
POSITION_LIMIT = Reason(
    "position_limit", _("This could bring you to {lots} lots of {product}, and the limit is {limit}.")
)
CLOSE_ONLY = Reason(
    "close_only",
    _(
        "The account is {shortfall:vnd} short, so only orders that close a position are taken. "
        "Lots of {contract} that this order could close, beyond your working orders: {closable}."
    ),
)
RESTRICTED = Reason(
    "close_only",
    _("By MXV's order, only orders that close a position are taken in {contract}."),
    because="measure",
)
ACCOUNT_RESTRICTED = Reason(
    "close_only",
    _("The account is restricted, so only orders that close a position are taken. Please contact us."),
    because="account",
)
EXPIRING = Reason(
    "close_only",
    _("Positions on this side of {contract} are closed out from {close_out:time}. Choose a later month."),
    because="expiry",
)
INSUFFICIENT_MARGIN = Reason(
    "insufficient_margin",
    _("This needs {needed:vnd} of margin and {fee:vnd} in fees; you have {available:vnd}."),
)
INSUFFICIENT_CASH = Reason(
    "insufficient_margin",
    _(
        "Your balance alone must cover {percent:number}% of the margin. "
        "This needs {needed:vnd}, and it is {balance:vnd}."
    ),
    because="cash",
)
EXCHANGE_UNAVAILABLE = Reason(
    "exchange_unavailable", _("The link to the exchange is down, so the request was not sent.")
)
EXCHANGE_BUSY = Reason(
    "exchange_unavailable",
    _("Too many orders are waiting to be sent. For a moment, only those that close a position are taken."),
    because="busy",
)
ORDER_IN_DOUBT = Reason(
    "order_in_doubt",
    _("Not sent: order {order} may have closed the same lots, and the exchange has not confirmed its state."),
)
ORDER_NOT_OPEN = Reason("order_not_open", _("The order has ended, or is being cancelled."))
NOT_AMENDABLE = Reason(
    "not_amendable", _("Only the quantity and the prices that a limit or stop order has can be amended.")
)
BELOW_FILLED = Reason("below_filled", _("The new total must be more than the {filled} lots already filled."))
OVERALL_LIMIT = Reason(
    "overall_position_limit", _("This could bring you to {lots} lots in all, and the limit is {limit}.")
)
MEMBER_LIMIT = Reason(
    "member_position_limit",
    _("Our customers together hold all that MXV allows, so no more {product} can be opened."),
)
BRACKET_SIDE = Reason(
    "bracket_side",
    _(
        "{price:number} is on the wrong side of the entry, {entry:number}: "
        "a take-profit gains and a stop-loss loses."
    ),
)
BRACKET_ON_CLOSE = Reason(
    "bracket_on_close", _("An order that closes a position takes no take-profit or stop-loss.")
)
NOT_A_PAIR = Reason(
    "not_a_pair",
    _(
        "A pair is two limit or stop orders, with different ids, "
        "for the same contract and quantity, that can rest."
    ),
)
PAIR_QUANTITY = Reason(
    "pair_quantity", _("The orders of a pair share their quantity, so it can only be lowered.")
)
BEYOND_TRAIL = Reason(
    "beyond_trail",
    _("A trailing stop would move back from there to {price:number}. To give it more room, widen its trail."),
)
NO_POSITION = Reason("no_position", _("There is no open position in {contract}."))
MORE_THAN_HELD = Reason("more_than_held", _("The position in {contract} is of {held} lots only."))
PAIR_OVERLAPS = Reason(
    "pair_overlaps",
    _(
        "Both orders of this pair could trade. "
        "One must wait for a rise, and the other for a fall to a lower price."
    ),
)
BUY_STOP_SIDE = Reason(
    "stop_side",
    _("A buy stop at {price:number} would trade at once. It must be above the market, {market:number}."),
    because="buy",
)
SELL_STOP_SIDE = Reason(
    "stop_side",
    _("A sell stop at {price:number} would trade at once. It must be below the market, {market:number}."),
    because="sell",
)
TAKE_PROFIT_SIDE = Reason(
    "take_profit_side",
    _("A take-profit at {price:number} would trade at once: the market is at {market:number}."),
)
CLOSE_UNDER_WAY = Reason(
    "being_closed", _("A close in {contract} is under way. Set the exits once it has ended."), because="exits"
)
SELF_TRADE = Reason(
    "self_trade", _("This would trade with your own order {order}. Cancel that one, or choose another price.")
)
MARKET_LOCKED = Reason(
    "market_locked",
    _(
        "{contract} is locked at its limit, so a market order cannot trade. Your working orders stay. "
        "A limit order at {price:number} would wait in the queue."
    ),
)

# The preview's warnings.
FAR_THROUGH_MARKET = Reason(
    "far_through_market",
    _("The limit {price:number} is far past the market, {market:number}, so the order would trade at once."),
)
CANCELS_OWN_ORDER = Reason(
    "cancels_own_order", _("Your order {order} would be cancelled, so that you do not trade with yourself.")
)
WAITS_FOR_BAND = Reason(
    "waits_for_band",
    _("{price:number} is outside today's band, so that exit is sent once the band reaches it."),
)
