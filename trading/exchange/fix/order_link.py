"""Orders by a FIX session."""

from trading.exchange.fix.conversation import REMEMBERED as REMEMBERED
from trading.exchange.fix.conversation import Conversation
from trading.exchange.fix.sequence import NumberStore, Sequence
from trading.exchange.fix.session import LinkConfig, Session
from trading.exchange.link import Events
from trading.orders.messages import Request


class FixOrderLink:
    def __init__(self, config: LinkConfig, events: Events, *, store: NumberStore | None = None) -> None:
        """With a `store`, sequence numbers are kept. Without one they restart at each logon."""
        self._sequence = Sequence(store) if store else None
        self._talk = talk = Conversation(config.profile, events, lambda: self._session, self._sequence)
        self._session: Session = Session(config, config.sender, talk.hear, talk.session_changed, talk)

    @property
    def is_up(self) -> bool:
        return self._talk.is_up

    def start(self) -> None:
        if self._sequence:
            self._sequence.load()
        self._session.start()

    def stop(self) -> None:
        self._session.stop()
        if self._sequence:
            self._sequence.release()

    def send(self, request: Request) -> bool:
        return self._talk.send(request)

    def ask_for_missed_fills(self) -> None:
        self._talk.ask_for_missed_fills()
