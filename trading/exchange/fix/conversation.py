"""The order session's messages as the gateway's events, apart from any engine or socket."""

import logging
import secrets
import time
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
from queue import SimpleQueue
from typing import Protocol

from trading.exchange.fix import diagnosis, orders, wire
from trading.exchange.fix.inquiries import Inquiries
from trading.exchange.fix.profiles import Profile
from trading.exchange.fix.sequence import Numbers, Sequence
from trading.exchange.fix.wire import Message, Tag
from trading.exchange.link import (
    Announcement,
    Events,
    LoggedOn,
    LoggedOut,
    LogonCause,
    LogonFailed,
    RequestRejected,
    Traffic,
    Unreadable,
)
from trading.orders.messages import Answer, Request, RequestType, StatusRefused

log = logging.getLogger(__name__)

REMEMBERED = 10_000
TEST_AGAIN_SECONDS = 1
_KEEPING_ALIVE = ("0", "1")
_REJECTS = ("3", "j")
_SESSION_LEVEL = ("2", "4", "5", "A")
_NEWS = ("B", "C", "N", "f", "h")


class Line(Protocol):
    """A `Session`."""

    def send(self, message: Message) -> bool: ...
    def wake(self) -> None: ...


class Conversation:
    """With kept numbers, a logon counts only once a test request has been answered after any gap fill.

    By then each side has all that the other sent. An order sent sooner could be swallowed by the gap fill.
    """

    def __init__(
        self, profile: Profile, events: Events, line: Callable[[], Line], sequence: Sequence | None = None
    ) -> None:
        self._profile, self._events, self._line, self._sequence = profile, events, line, sequence
        self._sent: OrderedDict[str, Message] = OrderedDict()  # A reject may name only a sequence number.
        self._inquiries = Inquiries()
        self._early: SimpleQueue[Answer] = SimpleQueue()
        self.is_up = self._was_up = self._missed_nothing = False
        self._test_id, self._test_at = "", 0.0

    def send(self, request: Request) -> bool:
        if not self.is_up:
            return False
        message = orders.write(request, self._profile)
        if request.ask is RequestType.STATUS and self._profile.lists_days_fills:
            self._inquiries.add(message)
            self._line().wake()
            return True
        if self._sequence:
            self._sequence.reserve()
        return self._line().send(message)

    def ask_for_missed_fills(self) -> None:
        if self._profile.lists_days_fills and self.is_up:
            self._inquiries.add(orders.days_fills(secrets.token_hex(8)))
            self._line().wake()

    # What the session calls

    def numbers(self) -> Numbers | None:
        return Numbers(self._sequence.outgoing, self._sequence.incoming) if self._sequence else None

    def tick(self) -> None:
        while not (self._early.empty() or self._inquiries.is_listing):
            self._events.put(self._early.get())
        if self._test_id and time.monotonic() >= self._test_at:
            self._test_at = time.monotonic() + TEST_AGAIN_SECONDS
            self._line().send(Message.of("1", TestReqID=self._test_id))
        elif self.is_up and (inquiry := self._inquiries.next()):
            self._line().send(inquiry)

    def logon_failed(self, failure: LogonFailed, answers: list[Message]) -> None:
        self._events.put(failure)
        if self._sequence:
            self._sequence.learn_from_refusal(answers)
            self._events.put(self._sequence.checkpoint(is_in_step=False))

    def session_changed(self, logged_on: bool) -> None:
        if not self._sequence:
            self._sent.clear()
        if logged_on and self._sequence:
            self._was_up = False
            self._test_the_line()
        elif logged_on:
            self._come_up(LoggedOn())
        else:
            if not self._was_up:
                detail = "The session ended before both sides were in step"
                self._events.put(LogonFailed(LogonCause.SEQUENCE, detail, ("PORTAL_FIX_SEQUENCE",)))
            self.is_up, self._test_id = False, ""
            self._events.put(LoggedOut())

    def hear(self, raw: str, incoming: bool) -> None:
        message = Message.parse(raw)
        if message.type not in _KEEPING_ALIVE:
            text, ref = wire.printable(raw), message.get(Tag.ClOrdID)
            self._events.put(Traffic(incoming, message.type, ref, text, datetime.now(UTC)))
            (self._take_in if incoming else self._remember)(message, text)
        if self._sequence:
            self._count(self._sequence, message, incoming)

    # Sequence numbers

    def _count(self, sequence: Sequence, message: Message, incoming: bool) -> None:
        try:
            sequence.received(message, is_in_step=self._was_up) if incoming else sequence.sent(message)
        except ValueError as error:
            log.warning("A message has no proper sequence number: %s", error)
        if message.type == "4" and not incoming:
            self._test_the_line()
        elif message.type == "4":  # It may have swallowed the answer to the test.
            self._test_at = 0
            self._line().wake()
        elif (
            incoming and message.type == "0" and self._test_id and message.get(Tag.TestReqID) == self._test_id
        ):
            self._test_id, lost_from = "", sequence.lost_from if sequence.is_unbroken else None
            self._come_up(LoggedOn(sequence.is_unbroken, lost_from, lambda: sequence.outgoing))
            sequence.is_unbroken, sequence.lost_from = True, None
        if incoming or message.type in _KEEPING_ALIVE + _SESSION_LEVEL:
            self._events.put(sequence.checkpoint(is_in_step=self.is_up))

    def _test_the_line(self) -> None:
        self.is_up, self._test_id, self._test_at = False, secrets.token_hex(4), 0
        self._line().wake()

    def _come_up(self, logon: LoggedOn) -> None:
        is_cqg = self._profile.lists_days_fills
        self._inquiries.restart(orders.days_orders(secrets.token_hex(8)) if is_cqg else None)
        self.is_up, self._was_up, self._missed_nothing = True, True, logon.missed_nothing
        self._events.put(logon)

    # Messages

    def _remember(self, message: Message, text: str) -> None:
        if message.type in _REJECTS:
            log.warning("QuickFIX refused a message: %s", text)
        self._sent[message.get(Tag.MsgSeqNum)] = message
        if len(self._sent) > REMEMBERED:
            self._sent.popitem(last=False)

    def _take_in(self, message: Message, text: str) -> None:
        if message.type == "5" and message.get(Tag.Text):
            log.warning("The exchange ended the session: %s", message.get(Tag.Text))
        elif message.type in _NEWS:
            self._events.put(Announcement(text))
        elif message.type not in _SESSION_LEVEL:
            ours = self._rejected(message) if message.type in _REJECTS else None
            if self._profile.lists_days_fills:
                self._follow_inquiries(message, ours)
            if message.type in _REJECTS and not ours and message.get(Tag.RefMsgType) == "H":
                log.info("A status request of an earlier session was rejected: %s", text)
                return
            try:
                answer = orders.read(message, self._profile, ours)
            except ValueError as error:
                self._events.put(_unreadable(message, error, text))
            else:
                if answer:
                    self._pass_on(answer, message)

    def _pass_on(self, answer: Answer, message: Message) -> None:
        if isinstance(answer, StatusRefused):
            answer = replace(answer, missed_nothing=self._missed_nothing)
        if message.type in ("3", "9", "j") or message.get(Tag.OrdStatus) == "8":
            self._events.put(RequestRejected(answer.ref, message.get(Tag.Text), diagnosis.remedy(message)))
        # An order changed meanwhile in CQG's own programs has new ids, which only the list ties to ours.
        is_early = answer.ref.startswith("CQG_") and not _is_status(message) and self._inquiries.is_listing
        (self._early if is_early else self._events).put(answer)

    def _rejected(self, reject: Message) -> Message | None:
        """The message of ours that it refers to."""
        kind, ref = reject.get(Tag.RefMsgType), reject.get(Tag.BusinessRejectRefID)
        if (ours := self._sent.get(reject.get(Tag.RefSeqNum))) and kind in ("", ours.type):
            return ours
        if ref and kind in ("D", "F", "G", "H"):
            return Message.of(kind, ClOrdID=ref)
        out = self._inquiries.out
        return out if out and reject.type == "j" and kind == out.type else None

    def _follow_inquiries(self, message: Message, rejected: Message | None) -> None:
        if _is_status(message):
            self._inquiries.status_came(message.get(Tag.ClOrdID))
        elif ended := rejected.type if rejected else {"UBR": "UAF", "UAO": "UAN"}.get(message.type):
            self._inquiries.finished(ended)
        else:
            return
        self._line().wake()


def _is_status(message: Message) -> bool:
    return message.type == "8" and message.get(Tag.ExecTransType) == "3"


def _unreadable(message: Message, error: ValueError, text: str) -> Unreadable:
    """Each trade that cannot be read is a cause of its own, however like the last."""
    trade = message.get(Tag.ExecID) if message.get(Tag.LastShares).strip("0.") else ""
    return Unreadable(
        f"{error}: {text}",
        cause=f"{message.type} {error} {trade and message.get(Tag.OrderID)} {trade}",
        refs=(message.get(Tag.ClOrdID), message.get(Tag.OrigClOrdID)),
        exchange_order_id=message.get(Tag.OrderID),
        account=message.get(Tag.Account),
    )
