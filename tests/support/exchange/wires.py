"""Order links for the fault simulation: the real `Conversation`, with a bad line in place of QuickFIX."""

from dataclasses import dataclass, field

from trading.exchange.fix.conversation import Conversation
from trading.exchange.fix.sequence import Sequence
from trading.exchange.fix.wire import Message, Tag
from trading.exchange.stored_numbers import StoredNumbers


def raw(message):
    return "".join(f"{tag}={value}\x01" for tag, value in ((35, message.type), *message.fields))


class Line:
    def __init__(self, send):
        self.send = send

    def wake(self):
        pass


class Wire:
    """Numbers restart with each connection, and what is on its way is lost with it.

    Requests keep their order, as on TCP. Unless the run is `in_order`, answers are repeated and shuffled.
    """

    def __init__(self, run, events, sequence=None):
        self.run, self.is_connected, self.number = run, False, 1
        self.requests, self.answers = [], []
        self.talk = Conversation(run.profile, events, lambda: Line(self.put), sequence)
        self.ask_for_missed_fills = self.talk.ask_for_missed_fills

    @property
    def is_up(self):
        return self.talk.is_up

    @property
    def is_busy(self):
        return bool(self.requests or self.answers or not self.is_up)

    def send(self, request):
        self.run.maybe_die()
        sent = self.talk.send(request)
        self.run.maybe_die()
        return sent

    def put(self, message):
        if self.is_connected:
            self.requests.append(message.plus(MsgSeqNum=self.number))
            self.number += 1
            self.talk.hear(raw(self.requests[-1]), False)
        return self.is_connected

    def connect(self):
        self.is_connected, self.number = True, 1
        self.talk.session_changed(True)
        self.say(self.run.desk.greet())

    def drop(self):
        if self.is_connected:
            self.carry_requests(self.run.random.randint(0, len(self.requests)))
            self.is_connected, self.requests, self.answers = False, [], []
            self.talk.session_changed(False)

    def say(self, messages):
        self.answers += messages if self.is_connected else []

    def carry(self):
        """To and fro, for as long as one answer lets the next request go."""
        self.talk.tick()
        while True:
            self.carry_requests(self.some_of(len(self.requests)))
            self.carry_answers()
            self.talk.tick()
            if not self.requests or self.run.faulty(0.3):
                return

    def some_of(self, count):
        return self.run.random.randint(0, count) if self.run.faulty(0.3) else count

    def carry_requests(self, count):
        for _ in range(count):
            self.say(self.run.answer(self.requests.pop(0)))

    def carry_answers(self):
        run, late = self.run, []
        if run.in_order:
            count = self.some_of(len(self.answers))
            self.answers, late = self.answers[:count], self.answers[count:]
        elif run.faulty(0.3):
            run.random.shuffle(self.answers)
        for message in self.answers:
            # CQG's answer to a question may name no request, and so means something only in its place.
            is_tied = run.is_cqg and (
                message.type in ("j", "UBR", "UAO") or message.get(Tag.ExecTransType) == "3"
            )
            if not (run.in_order or is_tied) and run.faulty(0.25):
                late.append(message)
                if run.faulty(0.6):
                    continue
            self.talk.hear(raw(message), True)
        self.answers = late


@dataclass
class Record:
    """What a counterparty that keeps its numbers remembers of the session."""

    said: list = field(default_factory=list)
    expects: int = 1


class ResendingWire(Wire):
    """Numbers are kept, ours in PostgreSQL. The counterparty sends again all that we have not counted."""

    def __init__(self, run, events):
        sequence = Sequence(StoredNumbers("faults"))
        sequence.load()
        super().__init__(run, events, sequence)
        self.record, self.expects = run.record, 1

    @property
    def is_busy(self):
        return super().is_busy or self.expects <= len(self.record.said)

    def connect(self):
        self.is_connected, (self.number, self.expects) = True, self.talk.numbers()
        assert self.number >= self.record.expects, "a sequence number was used twice"
        has_gap = self.number > self.record.expects
        self.put(Message.of("A"))
        self.requests.clear()
        self.hear_at_once(Message.of("A"))
        self.talk.session_changed(True)
        if has_gap:
            self.hear_at_once(Message.of("2", BeginSeqNo=self.record.expects, EndSeqNo=0))
            gap_fill = Message.of("4", MsgSeqNum=self.record.expects, PossDupFlag="Y", NewSeqNo=self.number)
            self.talk.hear(raw(gap_fill), False)
        self.record.expects = self.number

    def hear_at_once(self, message):
        self.say([message])
        self.talk.hear(raw(self.record.said[-1]), True)

    def say(self, messages):
        for message in messages:
            self.record.said.append(message.plus(MsgSeqNum=len(self.record.said) + 1))

    def carry_requests(self, count):
        for _ in range(count):
            request = self.requests.pop(0)
            self.record.expects += 1
            is_test = request.type == "1"
            self.say(
                [Message.of("0", TestReqID=request.get(Tag.TestReqID))]
                if is_test
                else self.run.answer(request)
            )

    def carry_answers(self):
        waiting = self.record.said[self.expects - 1 :] if self.is_connected else []
        for message in waiting[: self.some_of(len(waiting))]:
            self.expects += 1
            is_filled_in = message.type in ("A", "2")
            gap_fill = Message.of("4", MsgSeqNum=self.expects - 1, NewSeqNo=self.expects)
            self.talk.hear(raw(gap_fill if is_filled_in else message), True)
