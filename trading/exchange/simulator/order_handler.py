"""The simulated exchange's order handler: FIX requests in, FIX answers out."""

from collections.abc import Iterator
from datetime import timedelta

from trading.exchange.fix import wire
from trading.exchange.fix.profiles import Profile
from trading.exchange.fix.wire import Message, Tag
from trading.exchange.simulator import cqg_tags, reports
from trading.exchange.simulator.venue import Venue
from trading.orders.terms import OrderType, Terms, TimeInForce

_STANDARD_TYPES = ("D", "F", "G", "H")
_LOTS = (Tag.OrderQty, Tag.CumQty, Tag.LastShares, Tag.LeavesQty)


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
        """Corrected orders again, at each logon: nobody asks about an order that ended long ago."""
        again = list[Message]()
        for ticket in self._venue.store.corrected():
            again += [*reports.history(ticket), reports.order_status(ticket, self._venue.now, asked=True)]
        as_cqg = self._profile.lists_days_fills
        return self.dress([message for message in again if message.get(Tag.ExecRefID) or not as_cqg])

    def dress(self, messages: list[Message]) -> list[Message]:
        """In the counterparty's own spelling."""
        if self._profile.version == "4.4":
            return [reports.in_fix_44(message) for message in messages]
        if not self._profile.lists_days_fills:
            return messages

        def spell(tag: int, value: str) -> str:
            if tag == Tag.Symbol:
                return self._profile.symbol(value)
            return f"{value}.0000" if tag in _LOTS else value

        return [Message(m.type, tuple((tag, spell(tag, value)) for tag, value in m.fields)) for m in messages]

    def _act(self, request: Message) -> Iterator[Message]:
        as_cqg = self._profile.lists_days_fills
        if request.type not in (cqg_tags.MESSAGES if as_cqg else _STANDARD_TYPES):
            raise ValueError("Unsupported message type")
        if as_cqg and (fault := cqg_tags.fault(request)):
            yield Message("3", _reject("3", request).fields + fault.fields)
            return
        if request.type in ("UAN", "UAF"):
            yield from self._days_fills(request) if request.type == "UAN" else self._days_orders(request)
            return
        ref = request.text(Tag.ClOrdID)
        if known := self._venue.find(ref):  # A repeat does nothing, and is answered like a question.
            yield from () if as_cqg else reports.history(known)
            if ref in known.refused:
                yield reports.change_refused(known, ref, known.refused[ref], self._venue.now)
            yield reports.order_status(known, self._venue.now, asked=True)
        elif request.type == "H" and as_cqg:  # As in the example of businessmessagerejectj.htm.
            yield Message.of("j", RefSeqNum=0, RefMsgType="H", BusinessRejectReason=0, Text="Unknown order")
        elif request.type == "H":
            yield _reject("j", request).plus(BusinessRejectReason=1, Text="Unknown order")
        elif request.type == "D":
            self._venue.enter(
                ref, request.text(Tag.Account), self._terms(request, request.word(Tag.OrdType, wire.TYPES))
            )
        else:
            self._change(ref, request)

    def _change(self, ref: str, request: Message) -> None:
        previous = request.text(Tag.OrigClOrdID)
        ticket, terms = self._venue.find(previous), None
        if request.type == "G" and ticket:
            keeps_type = self._profile.lists_days_fills
            terms = self._terms(
                request, ticket.terms.type if keeps_type else request.word(Tag.OrdType, wire.TYPES)
            )
        self._venue.change(ref, previous, terms)

    def _days_orders(self, request: Message) -> Iterator[Message]:
        self._venue.save()
        store, now = self._venue.store, self._venue.now
        tickets = {
            each.id: each for each in (*store.traded_since(now.date() - timedelta(days=1)), *store.working())
        }
        yield from (reports.order_status(ticket, now, asked=True) for ticket in tickets.values())
        yield Message.of(
            "UBR", MassStatusReqID=request.text(Tag.MassStatusReqID), ReqResult=0 if tickets else 2
        )

    def _days_fills(self, request: Message) -> Iterator[Message]:
        for ticket in self._venue.store.traded_since(self._venue.now.date() - timedelta(days=1)):
            yield from (reports.trade(ticket, each, "UAP") for each in ticket.trades if not each.refers_to)
        yield Message.of("UAO", PosReqID=request.text(Tag.PosReqID), PosReqType=1)

    def _terms(self, request: Message, kind: OrderType) -> Terms:
        symbol = request.text(Tag.Symbol)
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
        if not request.lots(Tag.OrderQty) or symbol != self._profile.symbol(self._profile.contract(symbol)):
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
