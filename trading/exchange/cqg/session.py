"""One logged-on session, with no socket: messages come in, and messages and events go out."""

import logging
import math
import time
from collections.abc import Callable, Iterable, Sequence

from accounts.core.refusals import Refusal
from trading.exchange.cqg import schema, values
from trading.exchange.cqg.config import Config
from trading.exchange.cqg.history import History
from trading.exchange.cqg.limits import Kind, Limits
from trading.exchange.cqg.listing import Listing
from trading.exchange.cqg.schema import Message
from trading.exchange.cqg.subscriptions import Subscriptions
from trading.exchange.on_demand import causes
from trading.exchange.on_demand.link import BarRequest, PriceFault, PricesLive

log = logging.getLogger(__name__)

COLLAPSE_ALL_BUT_TRADES = 2
REVIEW_SECONDS = 0.5
"""Between two looks at every subscription, if neither a wish nor an answer has come."""
_REDIRECTED, _TAKEN_OVER = 106, 4
_REFUSALS = {
    101: causes.LOGON_REFUSED,
    103: causes.NEEDS_ONE_TIME_PASSWORD,
    104: causes.PASSWORD_EXPIRED,
    105: causes.OTHER_SESSION,
}


class Ended(Exception):
    def __init__(self, cause: Refusal) -> None:
        self.cause = cause


class Redirected(Exception):
    def __init__(self, url: object) -> None:
        self.url = values.printable(url)


def logon(config: Config) -> Message:
    return schema.ClientMsg(
        logon={
            "user": config.user,
            "password": config.password,
            "app_id": config.app_id,
            "version": "mxv-portal",
            "drop_other_session": False,  # Left out, it would be true.
            "collapsing": COLLAPSE_ALL_BUT_TRADES,
            "major": schema.MAJOR,
            "minor": schema.MINOR,
        }
    )


def check_logon(result: Message) -> None:
    if result.code == _REDIRECTED:
        raise Redirected(result.redirect_url)
    if result.code >= schema.FIRST_FAILURE:
        raise Ended(_REFUSALS.get(result.code, causes.LOGGED_OFF)(said=values.said(result.code, result.text)))


def check_logged_off(message: Message) -> None:
    if not message.HasField("logged_off"):
        return
    off = message.logged_off
    if off.redirect_url:
        raise Redirected(off.redirect_url)
    cause = causes.OTHER_SESSION if off.code == _TAKEN_OVER else causes.LOGGED_OFF
    raise Ended(cause(said=values.said(off.code, off.text)))


class Session:
    def __init__(
        self, result: Message, config: Config, limits: Limits, tell: Callable[[object], None]
    ) -> None:
        self._config, self._limits, self._tell = config, limits, tell
        self._clock = values.Clock(str(result.base_time), result.server_time)
        self._subscriptions = Subscriptions(config, self._clock, limits)
        self._history = History(self._clock, self._subscriptions)
        self._out = schema.ClientMsg()
        self._wanted: Sequence[Listing] = ()
        self._began = time.monotonic()
        self._pinged_at = self._review_at = -math.inf
        self._pings: dict[str, float] = {}
        """When each that is unanswered was sent, by its token."""
        self.is_silent = False
        self._limits_id = self._subscriptions.next_id()
        self._knows_limits = False
        limits.rates[Kind.INFORMATION_RATE].count()
        self._out.information.add(id=self._limits_id, limits={"kinds": list(Kind)})
        tell(PricesLive(None))

    def hear(self, message: Message) -> None:
        check_logged_off(message)
        if message.HasField("ping"):
            self._answer(message.ping)
        if message.HasField("pong"):
            self._take_pong(message.pong)
        for notice in message.notices:
            log.warning("CQG says: %s %s", values.printable(notice.subject), values.printable(notice.text))
        for report in message.information:
            self._take_information(report)
        for status in message.statuses:
            self._subscriptions.take_status(status)
        for data in message.market_data:
            self._subscriptions.take_market_data(data)
        for report in message.bar_reports:
            if events := self._history.take(report):
                self._tell_news()  # Trades that these bars include are recorded first, and then replaced.
                self._tell_all(events)
        if message.information or message.statuses:
            self._review_at = -math.inf

    def ask_for_bars(self, request: BarRequest) -> bool:
        """False if it has to wait."""
        if allowed := self._limits.spend(Kind.BAR_RATE):
            self._tell_all(self._history.ask(request, self._out))
        return allowed

    def turn(self, wanted: Sequence[Listing]) -> Message:
        """Tell the gateway what is new. Returns what to send, which may be empty."""
        now = time.monotonic()
        self._keep_alive(now)
        may_ask = self._knows_limits or now - self._began > self._config.silent_seconds
        if may_ask and not self.is_silent and (now >= self._review_at or wanted is not self._wanted):
            self._wanted, self._review_at = wanted, now + REVIEW_SECONDS
            self._subscriptions.ask(wanted, self._out)
        self._tell_news()
        out, self._out = self._out, schema.ClientMsg()
        return out

    def _keep_alive(self, now: float) -> None:
        """Only a pong counts: it also shows that we are not reading a backlog of old prices."""
        unanswered_seconds = now - min(self._pings.values(), default=now)
        if unanswered_seconds > self._config.patience_seconds:
            raise Ended(causes.SILENT())
        is_silent = unanswered_seconds > self._config.silent_seconds
        if is_silent != self.is_silent:
            self.is_silent = is_silent
            self._tell(PriceFault(None, causes.SILENT()) if is_silent else PricesLive(None))
            for entry in self._subscriptions.by_contract.values():
                entry.forget_what_was_told()
        if now - self._pinged_at >= self._config.ping_seconds:
            self._out.ping.token, self._out.ping.ping_time = str(self._subscriptions.next_id()), self._now()
            self._pings[self._out.ping.token] = self._pinged_at = now

    def _answer(self, ping: Message) -> None:
        self._clock.follow(ping.ping_time)
        self._out.pong.Clear()
        self._out.pong.ping_time, self._out.pong.pong_time = ping.ping_time, self._now()
        if ping.HasField("token"):
            self._out.pong.token = ping.token

    def _take_pong(self, pong: Message) -> None:
        if sent_at := self._pings.get(pong.token):
            self._clock.follow(pong.pong_time)
            self._pings = {token: at for token, at in self._pings.items() if at > sent_at}

    def _take_information(self, report: Message) -> None:
        if report.id == self._limits_id:
            self._limits.take(report.limits)
            self._knows_limits = values.is_complete(report)
        else:
            self._subscriptions.take_resolution(report)

    def _tell_news(self) -> None:
        if not self.is_silent:
            self._tell_all(self._subscriptions.events())

    def _tell_all(self, events: Iterable[object]) -> None:
        for event in events:
            self._tell(event)

    def _now(self) -> int:
        return self._clock.milliseconds(self._clock.now())
