"""Orders by a FIX session."""

import logging
import secrets
from collections import OrderedDict
from datetime import UTC, datetime

from trading.exchange.fix import orders, wire
from trading.exchange.fix.session import LinkConfig, Session
from trading.exchange.fix.wire import Message, Tag
from trading.exchange.link import Events, LoggedOn, LoggedOut, Traffic, Unreadable
from trading.orders.messages import Request

log = logging.getLogger(__name__)

REMEMBERED = 10_000
_KEEPING_ALIVE = ("0", "1")
_REJECTS = ("3", "j")
_SESSION_LEVEL = ("2", "4", "5", "A")


class FixOrderLink:
    def __init__(self, config: LinkConfig, events: Events) -> None:
        self._profile, self._events = config.profile, events
        self._sent: OrderedDict[str, str] = OrderedDict()  # A reject names only a sequence number.
        self._orders = Session(config, config.sender, self._hear_orders, self._orders_changed)

    @property
    def is_up(self) -> bool:
        return self._orders.is_up

    def start(self) -> None:
        self._orders.start()

    def stop(self) -> None:
        self._orders.stop()

    def send(self, request: Request) -> bool:
        """Now or never: nothing is kept for a later connection."""
        return self._orders.send(orders.write(request, self._profile))

    def ask_for_missed_fills(self) -> None:
        if self._profile.lists_days_fills:
            self._orders.send(orders.days_fills(secrets.token_hex(8)))

    def _orders_changed(self, logged_on: bool) -> None:
        self._sent.clear()
        self._events.put(LoggedOn() if logged_on else LoggedOut())

    def _hear_orders(self, raw: str, incoming: bool) -> None:
        message, text = Message.parse(raw), wire.printable(raw)
        if message.type in _KEEPING_ALIVE:
            return
        self._events.put(Traffic(incoming, message.type, message.get(Tag.ClOrdID), text, datetime.now(UTC)))
        if not incoming:
            self._remember(message, raw, text)
        elif message.type == "5" and message.get(Tag.Text):
            log.warning("The exchange ended the session: %s", message.get(Tag.Text))
        elif message.type not in _SESSION_LEVEL:
            try:
                ours = self._sent.get(message.get(Tag.RefSeqNum)) if message.type in _REJECTS else None
                answer = orders.read(message, self._profile, Message.parse(ours) if ours else None)
            except ValueError as error:
                self._events.put(Unreadable(f"{error}: {text}"))
            else:
                if answer:
                    self._events.put(answer)

    def _remember(self, message: Message, raw: str, text: str) -> None:
        if message.type in _REJECTS:  # QuickFIX has refused a message, which we will therefore never see.
            self._events.put(Unreadable(text))
        self._sent[message.get(Tag.MsgSeqNum)] = raw
        if len(self._sent) > REMEMBERED:
            self._sent.popitem(last=False)
