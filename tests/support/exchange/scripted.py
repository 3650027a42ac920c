"""A counterparty that says just what a test tells it to, in FIX, to the real gateway."""

from datetime import timedelta

from django.db.models import F

from tests.support.exchange.wires import Line
from trading.exchange.fix.conversation import Conversation
from trading.exchange.fix.profiles import PLAIN
from trading.exchange.fix.wire import Tag
from trading.exchange.gateway import Gateway
from trading.orders.models import Instruction


def age_requests(seconds):
    times = ("queued_at", "sent_at", "answered_at", "not_before")
    Instruction.objects.update(**{name: F(name) - timedelta(seconds=seconds) for name in times})


class Scripted:
    def __init__(self, profile=PLAIN):
        self.sent, self._seconds, self._serial = [], 0, 0

        def connect(events):
            self.talk = Conversation(profile, events, lambda: Line(self._take))
            return self.talk

        self._profile, self._gateway = profile, Gateway(connect, timer=lambda: self._seconds)
        self.log_on()

    def log_on(self):
        self.talk.session_changed(True)
        self.wait(0)

    def wait(self, seconds):
        age_requests(seconds)
        self._seconds += seconds + 0.3
        for _ in range(2):
            self._gateway.turn(wait_seconds=0)
            self.talk.tick()

    def say(self, text):
        self.talk.hear(f"{text}|".replace("|", "\x01"), True)
        self.wait(0)

    def report(self, order, text, ref=None):
        """An execution report. The tags in `text` override the usual. An empty `ref` leaves tag 11 out."""
        self._serial += 1
        ref = order.instructions.earliest("id").ref if ref is None else ref
        side, symbol = 1 if order.side == "buy" else 2, self._profile.symbol(order.contract)
        usual = f"37=X{order.id}|17=E{self._serial}|1={order.account.exchange_id}|55={symbol}|54={side}|14=0"
        self.say(f"35=8|{text}|{f'11={ref}|' if ref else ''}{usual}|60=20250520-03:00:00.{self._serial:03}")
        order.refresh_from_db()

    def working(self, order):
        self.wait(0)
        self.report(order, "150=0|39=0")
        return order

    def of_type(self, kind):
        return [message for message in self.sent if message.type == kind]

    def refuse(self, kind, text):
        """Answer the last request of this type with a cancel reject or, for `H`, a business reject."""
        last = self.of_type(kind)[-1]
        about = (
            f"35=j|372=H|45={last.get(Tag.MsgSeqNum)}" if kind == "H" else f"35=9|11={last.get(Tag.ClOrdID)}"
        )
        self.say(f"{about}|{text}")

    def _take(self, message):
        self.sent.append(message.plus(MsgSeqNum=len(self.sent) + 1))
        fields = ((35, message.type), *self.sent[-1].fields)
        self.talk.hear("".join(f"{tag}={value}\x01" for tag, value in fields), False)
        return True
