"""The simulated exchange's order desk: FIX requests in, FIX answers out."""

from collections.abc import Iterator
from datetime import timedelta

from trading.exchange.fix import wire
from trading.exchange.fix.profiles import Profile
from trading.exchange.fix.wire import Message, Tag
from trading.exchange.simulator import reports
from trading.exchange.simulator.venue import Venue
from trading.orders.terms import Terms, TimeInForce

_FRAME = {8, 9, 10, 34, 35, 43, 49, 50, 52, 56}
_ORDER = {1, 11, 21, 38, 40, 44, 54, 55, 59, 60, 99, 432}
_CQG_TAGS = {
    "D": _ORDER,
    "G": _ORDER | {37, 41},
    "F": {1, 11, 37, 38, 41, 54, 55, 60},
    "H": {1, 11, 37},
    "UAN": {1, 263, 50710, 50724},
}


class OrderHandler:
    def __init__(self, venue: Venue, profile: Profile) -> None:
        self._venue, self._profile = venue, profile

    def take(self, request: Message) -> None:
        """Its answers wait for the venue's next commit."""
        try:
            replies = list(self._act(request))
        except ValueError as error:
            replies = [_reject("3", request).plus(Text=error)]
        self._venue.say(replies)

    def handle(self, request: Message) -> list[Message]:
        """All that is to be sent now, once it is safe on disk."""
        self.take(request)
        return self.dress(self._venue.commit()[1])

    def greet(self) -> list[Message]:
        """Corrections again, at each logon: nobody asks about an order that ended long ago."""
        again = [message for ticket in self._venue.store.corrected() for message in reports.history(ticket)]
        return self.dress([message for message in again if message.get(Tag.ExecRefID)])

    def dress(self, messages: list[Message]) -> list[Message]:
        """In the counterparty's own spelling."""
        if not self._profile.symbol_prefix:
            return messages
        lots = (Tag.OrderQty, Tag.CumQty, Tag.LastShares, Tag.LeavesQty)

        def spell(tag: int, value: str) -> str:
            return (
                self._profile.symbol(value)
                if tag == Tag.Symbol
                else f"{value}.0000"
                if tag in lots
                else value
            )

        return [Message(m.type, tuple((tag, spell(tag, value)) for tag, value in m.fields)) for m in messages]

    def _act(self, request: Message) -> Iterator[Message]:
        as_cqg = self._profile.lists_days_fills
        if request.type not in _CQG_TAGS or (request.type == "UAN" and not as_cqg):
            raise ValueError("Unsupported message type")
        if as_cqg and (strange := {tag for tag, _ in request.fields} - _FRAME - _CQG_TAGS[request.type]):
            raise ValueError(f"Tag {min(strange)} is not defined for this message")
        if request.type == "UAN":
            yield from self._days_fills(request)
            return
        ref = request.text(Tag.ClOrdID)
        if known := self._venue.find(ref):  # A repeat does nothing, and is answered like a question.
            yield from () if as_cqg else reports.history(known)
            if ref in known.refused:
                yield reports.change_refused(known, ref, known.refused[ref])
            yield reports.order_status(known, self._venue.now, asked=True)
        elif request.type == "H":
            yield _reject("j", request).plus(BusinessRejectReason=1, Text="Unknown order")
        elif request.type == "D":
            self._venue.enter(ref, request.text(Tag.Account), self._terms(request))
        else:
            self._venue.change(
                ref, request.text(Tag.OrigClOrdID), self._terms(request) if request.type == "G" else None
            )

    def _days_fills(self, request: Message) -> Iterator[Message]:
        for ticket in self._venue.store.traded_since(self._venue.now.date() - timedelta(days=1)):
            yield from (reports.trade(ticket, each, "UAP") for each in ticket.trades if not each.refers_to)
        yield Message.of("UAO", PosReqID=request.text(Tag.PosReqID), PosReqType=1)

    def _terms(self, request: Message) -> Terms:
        kind, symbol = request.word(Tag.OrdType, wire.TYPES), request.text(Tag.Symbol)
        lasting = (
            request.word(Tag.TimeInForce, wire.TIMES_IN_FORCE)
            if request.get(Tag.TimeInForce)
            else TimeInForce.DAY
        )
        needs = {
            Tag.Price: kind.has_limit,
            Tag.StopPx: kind.has_stop,
            Tag.ExpireDate: lasting is TimeInForce.GTD,
        }
        for tag, needed in needs.items():
            if needed != bool(request.get(tag)):
                raise ValueError(f"{tag.name} {'is missing' if needed else 'does not belong on this order'}")
        if not request.lots(Tag.OrderQty) or not symbol.startswith(self._profile.symbol_prefix):
            raise ValueError("No lots, or an unknown symbol")
        return Terms(
            contract=self._profile.contract(symbol),
            side=request.word(Tag.Side, wire.SIDES),
            type=kind,
            quantity=request.lots(Tag.OrderQty),
            limit_price=request.number(Tag.Price) if kind.has_limit else None,
            stop_price=request.number(Tag.StopPx) if kind.has_stop else None,
            time_in_force=lasting,
            expire_date=request.day(Tag.ExpireDate),
        )


def _reject(type_: str, request: Message) -> Message:
    return Message.of(type_, RefSeqNum=request.get(Tag.MsgSeqNum), RefMsgType=request.type)
