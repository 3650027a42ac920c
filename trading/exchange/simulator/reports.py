"""The messages that the simulated exchange sends."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal

from trading.exchange.fix import wire
from trading.exchange.fix.wire import Message, Tag
from trading.exchange.simulator.book import Level
from trading.exchange.simulator.price_limits import Status
from trading.exchange.simulator.state import Market, Ticket, Trade
from trading.markets.limits.phases import Phase
from trading.orders.messages import ExchangeStatus
from trading.orders.terms import OrderType

_STATUSES = {
    ExchangeStatus.FILLED: "2",
    ExchangeStatus.CANCELLED: "4",
    ExchangeStatus.REJECTED: "8",
    ExchangeStatus.EXPIRED: "C",
}


def order_status(
    ticket: Ticket, now: datetime, *, replaced: bool = False, asked: bool = False, restated: bool = False
) -> Message:
    code = "5" if replaced else _status_code(ticket.status, ticket.filled)
    return _about(ticket, "8", ticket.refs[-1], ticket.filled, code).plus(
        OrigClOrdID=ticket.refs[-2] if len(ticket.refs) > 1 else None,
        ExecID=0 if asked else f"{len(ticket.refs)}.{status}",
        ExecTransType=3 if asked else 0,
        ExecType="D" if restated else code,
        TransactTime=now,
        Text=ticket.text,
    )


def trade(ticket: Ticket, trade: Trade, type_: str = "8") -> Message:
    code = _status_code(trade.status, trade.filled)
    return _about(ticket, type_, trade.ref, trade.filled, code).plus(
        ExecID=trade.id,
        ExecRefID=trade.refers_to,
        ExecTransType=0 if not trade.refers_to else 2 if trade.quantity else 1,
        ExecType="2" if trade.status is ExchangeStatus.FILLED else "1",
        LastShares=trade.quantity,
        LastPx=trade.price,
        TransactTime=trade.time,
        TradeDate=trade.trade_date,
    )


def history(ticket: Ticket) -> Iterator[Message]:
    return (trade(ticket, each).plus(PossResend="Y") for each in ticket.trades)


def change_refused(
    ticket: Ticket | None, ref: str, text: str, now: datetime | None = None, *, cancel: bool = True
) -> Message:
    return Message.of(
        "9",
        ClOrdID=ref,
        OrigClOrdID=ticket.refs[-1] if ticket else "NONE",
        OrderID=_order_id(ticket) if ticket else "NONE",
        OrdStatus=_status_code(ticket.status, ticket.filled) if ticket else "8",
        CxlRejResponseTo=1 if cancel else 2,
        TransactTime=now,
        Text=text,
    )


def in_fix_44(message: Message) -> Message:
    """FIX 4.4 has no ExecTransType and no status "replaced", and says in ExecType that there was a trade."""
    if message.type != "8":
        return message
    kind = message.get(Tag.ExecType)
    kind = {"1": "H", "2": "G", "3": "I"}.get(message.get(Tag.ExecTransType), "F" if kind in "12" else kind)
    new: dict[int, str] = {Tag.ExecType: kind}
    if message.get(Tag.OrdStatus) == "5":
        new[Tag.OrdStatus] = "1" if message.lots(Tag.CumQty) else "0"
    return Message(
        "8", tuple((tag, new.get(tag, old)) for tag, old in message.fields if tag != Tag.ExecTransType)
    )


def status(symbol: str, state: Status, day: date) -> Message:
    phase, band = state
    usual = Phase.OPEN if phase.trades else Phase.PRE_OPEN if phase.takes("limit", "gtc") else Phase.HALTED
    return Message.of(
        "f",
        Symbol=symbol,
        TradeDate=day,
        SecurityTradingStatus=wire.PHASES[usual],
        Phase=phase,
        LowPx=band and band.low,
        HighPx=band and band.high,
        NoPriceLimit=None if band else "Y",
    )


def snapshot(market: Market, bids: list[Level], asks: list[Level], now: datetime) -> Message:
    entries: list[tuple[str, Decimal | None, Mapping[str, object]]] = [
        *(("bid", level.price, {"MDEntrySize": level.lots}) for level in bids),
        *(("ask", level.price, {"MDEntrySize": level.lots}) for level in asks),
        ("last", market.last, {"MDEntryDate": market.traded_on}),
        ("settlement", market.settlement, {"MDEntryDate": market.settled_on}),
        *((name, getattr(market, name), {}) for name in ("open", "high", "low") if market.open is not None),
    ]
    message = Message.of(
        "W",
        Symbol=market.contract,
        TransactTime=now,
        TotalVolumeTraded=market.volume,
        NoMDEntries=len(entries),
    )
    group = (
        Message.of("W", MDEntryType=wire.ENTRIES[name], MDEntryPx=p, **more) for name, p, more in entries
    )
    return Message("W", sum((entry.fields for entry in group), message.fields))


def _about(ticket: Ticket, type_: str, ref: str, filled: int, code: str) -> Message:
    trades = ticket.unreversed_trades
    lots = sum(each.quantity for each in trades)
    return Message.of(
        type_,
        Account=ticket.account,
        ClOrdID=ref,
        OrderID=_order_id(ticket),
        Symbol=ticket.terms.contract,
        Side=wire.SIDES[ticket.terms.side],
        OrderQty=ticket.terms.quantity,
        OrdType=wire.TYPES[ticket.terms.type if ticket.protection is None else OrderType.LIMIT],
        Price=ticket.limit,
        StopPx=ticket.terms.stop_price,
        TimeInForce=wire.TIMES_IN_FORCE[ticket.terms.time_in_force],
        ExpireDate=ticket.terms.expire_date,
        OrdStatus=code,
        CumQty=filled,
        LeavesQty=max(0, ticket.terms.quantity - filled) if code in "015" else 0,
        AvgPx=round(sum(each.quantity * each.price for each in trades) / Decimal(lots), 8) if lots else 0,
    )


def _order_id(ticket: Ticket) -> str:
    """It changes with each accepted change, as CQG's does."""
    return f"{ticket.id}-{len(ticket.refs)}"


def _status_code(status: ExchangeStatus, filled: int) -> str:
    return _STATUSES.get(status, "1" if filled else "0")
