"""Orders to FIX, and FIX to answers, in versions 4.2 and 4.4."""

from collections.abc import Callable, Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any, TypeVar

from trading.exchange.fix import wire
from trading.exchange.fix.profiles import Profile
from trading.exchange.fix.wire import Message, Tag
from trading.markets.contracts import MONTH_LETTERS
from trading.orders.messages import (
    Answer,
    ChangeRefused,
    ExchangeStatus,
    Execution,
    NeverSeen,
    Report,
    Request,
    RequestType,
    StatusRefused,
    TradeChange,
)

Value = TypeVar("Value")

_TYPES = {RequestType.NEW: "D", RequestType.AMEND: "G", RequestType.CANCEL: "F", RequestType.STATUS: "H"}
_STATUSES = {
    **dict.fromkeys("01579", ExchangeStatus.WORKING),  # new, partly filled, replaced, stopped, suspended
    "2": ExchangeStatus.FILLED,
    **dict.fromkeys("3B", ExchangeStatus.DONE_FOR_DAY),  # B is "calculated", which follows it.
    "4": ExchangeStatus.CANCELLED,
    "8": ExchangeStatus.REJECTED,
    "C": ExchangeStatus.EXPIRED,
    "Z": ExchangeStatus.UNKNOWN,  # CQG's "disconnected"
}
_UNDECIDED = ("A", "D", "6", "E")  # pending new, accepted for bidding, pending cancel, pending replace
_TRADE, _CANCEL, _CORRECT, _STATUS, _RESTATED = "F", "H", "G", "I", "D"
_EXEC_TYPES_OF_42 = {"1": _CANCEL, "2": _CORRECT, "3": _STATUS}
"""FIX 4.2 says in ExecTransType what 4.4 says in ExecType."""
_PENDING_EXEC_TYPES = ("A", "6", "E")
_UNKNOWN_ORDER, _DUPLICATE_ORDER, _UNKNOWN_ID, _OTHER = "5", "6", "1", "0"
_ALL_LISTED = ("0", "2")
_ORDER_TYPES = {code: kind for kind, code in wire.TYPES.items()}
_TIMES_IN_FORCE = {code: lasting for lasting, code in wire.TIMES_IN_FORCE.items()}


def write(request: Request, profile: Profile) -> Message:
    """CQG rejects any tag that it does not list for the message."""
    ask, terms, is_cqg = request.ask, request.terms, profile.lists_days_fills
    message = Message.of(_TYPES[ask], Account=request.account, ClOrdID=request.ref)
    if ask is RequestType.STATUS and is_cqg:
        return message
    message = message.plus(Symbol=profile.symbol(terms.contract), Side=wire.SIDES[terms.side])
    if ask is RequestType.STATUS:
        return message
    message = message.plus(
        OrigClOrdID=request.previous_ref,
        OrderID=None if ask is RequestType.NEW else request.exchange_order_id,
        OrderQty=None if is_cqg and ask is RequestType.CANCEL else terms.quantity,
        TransactTime=request.time,
        ManualOrderIndicator=("N" if request.is_automatic else "Y") if is_cqg else None,
    )
    if ask is RequestType.CANCEL:
        return message
    limit, stop = (
        None if price is None else profile.their_price(terms.contract, price)
        for price in (terms.limit_price, terms.stop_price)
    )
    return message.plus(
        HandlInst="1",
        OrdType=None if is_cqg and ask is RequestType.AMEND else wire.TYPES[terms.type],
        Price=limit,
        StopPx=stop,
        TimeInForce=wire.TIMES_IN_FORCE[terms.time_in_force],
        ExpireDate=terms.expire_date,
    )


def days_fills(request_id: str) -> Message:
    return Message.of("UAN", PosReqID=request_id, PosReqType="1")


def days_orders(request_id: str) -> Message:
    return Message.of("UAF", MassStatusReqID=request_id)


def read(message: Message, profile: Profile, rejected: Message | None = None) -> Answer | None:
    """None if it decides nothing. `rejected` is the message of ours that a reject refers to.

    Whatever is not understood raises `ValueError`, and is never guessed at.
    """
    match message.type:
        case "8":
            return _execution_report(message, profile)
        case "9":
            return _cancel_reject(message)
        case "UAP":
            price = Tag.LastPx if message.get(Tag.LastPx) else Tag.AvgPx
            execution = _execution(message, profile, price)
            return _report(message, profile, ExchangeStatus.WORKING, execution=execution)
        case "UBR" if message.get(Tag.ReqResult) not in _ALL_LISTED:
            raise ValueError("The list of the day's orders is incomplete")
        case "UAO" | "UBR":
            return None
        case "3" | "j" if rejected and rejected.type in _TYPES.values():
            return _reject(message, rejected, profile)
        case "3" | "j":
            kind = rejected.type if rejected else message.get(Tag.RefMsgType)
            raise ValueError(f"A message of ours was rejected (35={kind})")
    raise ValueError(f"Message type {message.type} was not expected")


def _execution_report(message: Message, profile: Profile) -> Answer | None:
    ref, code = message.get(Tag.ClOrdID), message.text(Tag.OrdStatus)
    if not (ref or message.get(Tag.OrderID)):
        raise ValueError("ClOrdID and OrderID are missing")
    kind = _EXEC_TYPES_OF_42.get(message.get(Tag.ExecTransType)) or message.get(Tag.ExecType)
    if kind in (_CANCEL, _CORRECT):
        return _trade_change(message, profile, is_correction=kind == _CORRECT)
    reason = message.get(Tag.OrdRejReason) if code == "8" else ""
    if ref and (
        reason == _UNKNOWN_ORDER
        or ((kind, code, message.get(Tag.OrderID)) == (_STATUS, "8", "NONE") and not reason)
    ):
        return NeverSeen(ref=ref)
    traded, is_pending = kind in (_TRADE, "1", "2"), code in _UNDECIDED or kind in _PENDING_EXEC_TYPES
    if reason == _DUPLICATE_ORDER or (is_pending and not traded):
        return None
    if code not in _STATUSES and not is_pending:
        raise ValueError(f"OrdStatus {code} is not supported")
    if is_pending:  # A fill while a change is pending must not read as the change's acceptance.
        ref = message.get(Tag.OrigClOrdID) or ref
    return _report(
        message,
        profile,
        _STATUSES.get(code, ExchangeStatus.WORKING),
        ref=ref,
        filled=message.lots(Tag.CumQty),
        execution=_execution(message, profile) if traded else None,
        is_restatement=kind == _RESTATED,
    )


def _trade_change(message: Message, profile: Profile, *, is_correction: bool) -> TradeChange:
    new, status = _execution(message, profile) if is_correction else None, message.get(Tag.OrdStatus)
    return TradeChange(
        ref=message.get(Tag.ClOrdID),
        id=message.text(Tag.ExecID),
        refers_to=message.text(Tag.ExecRefID),
        quantity=new.quantity if new else 0,
        price=new.price if new else None,
        text=message.get(Tag.Text),
        order=_report(message, profile, _STATUSES.get(status, ExchangeStatus.WORKING)),
    )


def _cancel_reject(message: Message) -> ChangeRefused:
    """It gives an order that it does not know the status "rejected"."""
    status = _STATUSES.get(message.get(Tag.OrdStatus))
    return ChangeRefused(
        ref=message.text(Tag.ClOrdID),
        text=message.get(Tag.Text),
        status=ExchangeStatus.UNKNOWN if status is ExchangeStatus.REJECTED else status,
        time=_time(message),
    )


def _reject(reject: Message, ours: Message, profile: Profile) -> Answer:
    ref, text = ours.text(Tag.ClOrdID), reject.get(Tag.Text)
    if ours.type == "D":
        return _report(ours.plus(Text=text), profile, ExchangeStatus.REJECTED)
    if ours.type in ("F", "G"):
        return ChangeRefused(ref=ref, text=text)
    # CQG sends a business reject when it does not have the order, and its example gives the reason "other".
    unknown = (_UNKNOWN_ID, _OTHER) if profile.lists_days_fills else (_UNKNOWN_ID,)
    if reject.get(Tag.BusinessRejectReason) in unknown:
        return NeverSeen(ref=ref)
    return StatusRefused(ref=ref, text=text)


def _report(
    message: Message,
    profile: Profile,
    status: ExchangeStatus,
    *,
    ref: str = "",
    filled: int = 0,
    execution: Execution | None = None,
    is_restatement: bool = False,
) -> Report:
    given: dict[int, str] = dict(reversed(message.fields))
    contract = profile.contract(given.get(Tag.Symbol, ""))

    def price(tag: Tag) -> Decimal:
        return profile.our_price(contract, message.number(tag))

    return Report(
        ref=ref or given.get(Tag.ClOrdID, ""),
        status=status,
        account=given.get(Tag.Account, ""),
        contract=contract,
        month=_optional(given, Tag.MaturityMonthYear, lambda tag: _month(given[tag])) or "",
        side=message.word(Tag.Side, wire.SIDES) if Tag.Side in given else None,
        filled_quantity=filled,
        exchange_order_id=given.get(Tag.OrderID, ""),
        previous_ref=given.get(Tag.OrigClOrdID, ""),
        execution=execution,
        text=given.get(Tag.Text, ""),
        time=execution.time if execution else _time(message),
        is_restatement=is_restatement,
        quantity=_optional(given, Tag.OrderQty, message.lots),
        unfilled_quantity=_optional(given, Tag.LeavesQty, message.lots),
        limit_price=_optional(given, Tag.Price, price),
        stop_price=_optional(given, Tag.StopPx, price),
        type=_ORDER_TYPES.get(given.get(Tag.OrdType, "")),
        time_in_force=_TIMES_IN_FORCE.get(given.get(Tag.TimeInForce, "")),
        expire_date=_optional(given, Tag.ExpireDate, message.day),
    )


def _execution(message: Message, profile: Profile, price: Tag = Tag.LastPx) -> Execution:
    if not (lots := message.lots(Tag.LastShares)):
        raise ValueError("A fill has no lots")
    return Execution(
        id=message.text(Tag.ExecID),
        quantity=lots,
        price=profile.our_price(profile.contract(message.text(Tag.Symbol)), message.number(price)),
        time=message.time(),
        trade_date=message.day(Tag.TradeDate),
    )


def _optional(given: Mapping[int, Any], tag: Tag, read: Callable[[Tag], Value]) -> Value | None:
    """A fault in a field that we can do without must not cost the fill that comes with it."""
    try:
        return read(tag) if tag in given else None
    except ValueError:
        return None


def _month(maturity: str) -> str:
    when = datetime.strptime(f"{maturity[:6]}Z", "%Y%m%z")
    return f"{MONTH_LETTERS[when.month - 1]}{when.year % 100:02d}"


def _time(message: Message) -> datetime | None:
    try:
        return message.time()
    except ValueError:
        return None
