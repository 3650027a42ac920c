"""Sequence numbers that are kept from one connection, and one gateway, to the next.

The stored incoming number trails the real one: it moves only when what the messages caused is committed,
so a crash makes the counterparty send them again. The stored outgoing number leads the real one, so no
number is used twice; after a crash the counterparty asks for those in between, and gets a gap fill.
"""

import logging
import re
from functools import partial
from typing import NamedTuple, Protocol

from trading.exchange.fix.wire import Message, Tag
from trading.exchange.link import Checkpoint

log = logging.getLogger(__name__)

RESERVED, LOW_ON_NUMBERS = 1000, 200
_EXPECTED = re.compile(r"(?=.*seq).*?expect\w*\D{0,30}?([1-9][0-9]{0,8})\b", re.IGNORECASE)
_OUT_OF_TURN = ("A", "2", "4", "5")
"""The engine hands these over even while earlier messages are missing."""


class Numbers(NamedTuple):
    """The next to send, and the next to expect."""

    outgoing: int = 1
    incoming: int = 1


class NumberStore(Protocol):
    """It is called only on the thread that starts the link, sends and runs its checkpoints."""

    def load(self) -> Numbers: ...
    def save_outgoing(self, number: int) -> None: ...
    def save_incoming(self, number: int) -> None: ...


class Sequence:
    def __init__(self, store: NumberStore) -> None:
        self._store = store
        self.outgoing, self.incoming = Numbers()
        self._reserved_to = 0
        self.is_unbroken = False
        """Both sides have counted on since the last logon, so all that we missed is sent again."""
        self.lost_from: int | None = None
        """The first of our numbers that the counterparty did not have, at this logon."""

    def load(self) -> None:
        self.outgoing, self.incoming = self._store.load()
        self.is_unbroken = self.incoming > 1
        self.reserve()

    def reserve(self) -> None:
        if not LOW_ON_NUMBERS < self._reserved_to - self.outgoing <= RESERVED:
            number = self.outgoing + RESERVED
            self._store.save_outgoing(number)
            self._reserved_to = number

    def release(self) -> None:
        """Once nothing more will be sent."""
        self._store.save_outgoing(self.outgoing)

    def checkpoint(self, *, is_in_step: bool) -> Checkpoint:
        """Until both sides are in step, only a fresh start of the incoming numbers is worth storing."""
        return Checkpoint(partial(self._save, self.incoming if is_in_step or self.incoming == 1 else None))

    def sent(self, message: Message) -> None:
        if message.get(Tag.PossDupFlag) != "Y":
            self.outgoing = message.lots(Tag.MsgSeqNum) + 1

    def received(self, message: Message, *, is_in_step: bool) -> None:
        number = message.lots(Tag.MsgSeqNum)
        if message.type == "A" and message.get(Tag.ResetSeqNumFlag) == "Y":
            self.incoming, self.is_unbroken = number + 1, False
        elif message.type == "4":
            self.incoming = max(self.incoming, message.lots(Tag.NewSeqNo))
        elif message.type not in _OUT_OF_TURN or number == self.incoming:
            self.incoming = number + 1
        if message.type == "2" and not is_in_step:
            first = message.lots(Tag.BeginSeqNo)
            self.lost_from = min(first, self.lost_from or first)
            self.is_unbroken &= first > 1

    def learn_from_refusal(self, answers: list[Message]) -> None:
        """Take up the counterparty's count after a failed logon. Any report may safely come twice."""
        for message in answers:
            number = message.get(Tag.MsgSeqNum)
            if message.type == "A" and number.isdecimal() and int(number) < self.incoming:
                log.warning("The counterparty has begun its sequence numbers anew")
                self.incoming, self.is_unbroken = 1, False
            elif message.type == "5" and (expected := _EXPECTED.match(message.get(Tag.Text))):
                log.warning("The counterparty expects sequence number %s, and will get it", expected[1])
                self.outgoing, self.is_unbroken = int(expected[1]), False

    def _save(self, incoming: int | None) -> None:
        self.reserve()
        if incoming:
            self._store.save_incoming(incoming)
