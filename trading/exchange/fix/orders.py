"""Orders to FIX, and FIX to answers."""

from trading.exchange.fix import wire
from trading.exchange.fix.profiles import Profile
from trading.exchange.fix.wire import Message, Tag
from trading.orders.messages import (
    Answer,
    ChangeRefused,
    ExchangeStatus,
    Execution,
    NeverSeen,
    Report,
    Request,
    RequestType,
    TradeChange,
)

_TYPES = {RequestType.NEW: "D", RequestType.AMEND: "G", RequestType.CANCEL: "F", RequestType.STATUS: "H"}
_STATUSES = {
    **dict.fromkeys("015", ExchangeStatus.WORKING),  # new, partly filled, replaced
    "2": ExchangeStatus.FILLED,
    "4": ExchangeStatus.CANCELLED,
    "8": ExchangeStatus.REJECTED,
    "C": ExchangeStatus.EXPIRED,
}
_UNDECIDED = ("A", "6", "E")  # pending new, pending cancel, pending replace
_CANCEL, _CORRECT, _STATUS = "1", "2", "3"
_UNKNOWN_ORDER, _DUPLICATE_ORDER, _UNKNOWN_ID = "5", "6", "1"


def write(request: Request, profile: Profile) -> Message:
    terms = request.terms
    message = Message.of(_TYPES[request.ask], Account=request.account, ClOrdID=request.ref)
    if request.ask is RequestType.STATUS and profile.lists_days_fills:
        return message  # CQG rejects any tag that it does not list.
    message = message.plus(Symbol=profile.symbol(terms.contract), Side=wire.SIDES[terms.side])
    if request.ask is RequestType.STATUS:
        return message
    message = message.plus(
        OrigClOrdID=request.previous_ref,
        OrderID=None if request.ask is RequestType.NEW else request.exchange_order_id,
        OrderQty=terms.quantity,
        TransactTime=request.time,
    )
    if request.ask is RequestType.CANCEL:
        return message
    return message.plus(
        HandlInst="1",
        OrdType=wire.TYPES[terms.type],
        Price=terms.limit_price,
        StopPx=terms.stop_price,
        TimeInForce=wire.TIMES_IN_FORCE[terms.time_in_force],
        ExpireDate=terms.expire_date,
    )


def days_fills(request_id: str) -> Message:
    return Message.of("UAN", PosReqID=request_id, PosReqType="1")


def read(message: Message, profile: Profile, rejected: Message | None = None) -> Answer | None:
    """None if it decides nothing. `rejected` is the message of ours that a reject refers to.

    Whatever is not understood raises `ValueError`, and is never guessed at.
    """
    match message.type:
        case "8":
            return _execution_report(message, profile)
        case "9":
            return ChangeRefused(ref=message.text(Tag.ClOrdID), text=message.get(Tag.Text))
        case "UAP":
            price = Tag.LastPx if message.get(Tag.LastPx) else Tag.AvgPx
            return _report(message, profile, ExchangeStatus.WORKING, execution=_execution(message, price))
        case "UAO":
            return None
        case "3" | "j" if rejected:
            return _reject(message, rejected, profile)
    raise ValueError(f"Message type {message.type} was not expected")


def _execution_report(message: Message, profile: Profile) -> Answer | None:
    ref, code, kind = message.text(Tag.ClOrdID), message.text(Tag.OrdStatus), message.get(Tag.ExecTransType)
    if kind in (_CANCEL, _CORRECT):
        new = _execution(message) if kind == _CORRECT else None
        return TradeChange(
            ref=ref,
            id=message.text(Tag.ExecID),
            refers_to=message.text(Tag.ExecRefID),
            quantity=new.quantity if new else 0,
            price=new.price if new else None,
            text=message.get(Tag.Text),
        )
    reason = message.get(Tag.OrdRejReason) if code == "8" else ""
    if reason == _UNKNOWN_ORDER and kind == _STATUS:
        return NeverSeen(ref=ref)
    traded = kind != _STATUS and message.get(Tag.ExecType) in ("1", "2")
    if reason == _DUPLICATE_ORDER or (code in _UNDECIDED and not traded):
        return None
    if code not in _STATUSES and code not in _UNDECIDED:
        raise ValueError(f"OrdStatus {code} is not supported")
    if code in _UNDECIDED:  # A fill while a change is pending must not read as the change's acceptance.
        ref = message.get(Tag.OrigClOrdID) or ref
    return _report(
        message,
        profile,
        _STATUSES.get(code, ExchangeStatus.WORKING),
        ref=ref,
        filled=message.lots(Tag.CumQty),
        execution=_execution(message) if traded else None,
    )


def _reject(reject: Message, ours: Message, profile: Profile) -> Answer:
    ref, text = ours.text(Tag.ClOrdID), reject.get(Tag.Text)
    if ours.type == "D":
        return _report(ours.plus(Text=text), profile, ExchangeStatus.REJECTED)
    if ours.type in ("F", "G"):
        return ChangeRefused(ref=ref, text=text)
    if reject.get(Tag.BusinessRejectReason) == _UNKNOWN_ID:
        return NeverSeen(ref=ref)
    raise ValueError("A status request was rejected")


def _report(
    message: Message,
    profile: Profile,
    status: ExchangeStatus,
    *,
    ref: str = "",
    filled: int = 0,
    execution: Execution | None = None,
) -> Report:
    return Report(
        ref=ref or message.text(Tag.ClOrdID),
        status=status,
        account=message.get(Tag.Account),
        contract=profile.contract(message.text(Tag.Symbol)),
        side=message.word(Tag.Side, wire.SIDES),
        filled_quantity=filled,
        exchange_order_id=message.get(Tag.OrderID),
        execution=execution,
        text=message.get(Tag.Text),
    )


def _execution(message: Message, price: Tag = Tag.LastPx) -> Execution:
    if not message.lots(Tag.LastShares):
        raise ValueError("A fill has no lots")
    return Execution(
        id=message.text(Tag.ExecID),
        quantity=message.lots(Tag.LastShares),
        price=message.number(price),
        time=message.time(),
        trade_date=message.day(Tag.TradeDate),
    )
