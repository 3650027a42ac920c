"""A logged-on client: its contract ids, its subscriptions, and the answer to each of its requests."""

import random
from collections.abc import Callable, Iterable
from itertools import count
from typing import Any

from trading.exchange.simulator.webapi import time_bars
from trading.exchange.simulator.webapi.market_data import WITH_TRADES, MarketData
from trading.exchange.simulator.webapi.schema import Message, ServerMsg
from trading.exchange.simulator.webapi.spelling import BaseTime
from trading.exchange.simulator.webapi.state import Instrument, Login, Source

END_OF_DAY = 6
_GET, _DROP = 1, 3
_LEVELS = (0, 6, 5, 1, 2, 3, 4, 7)
"""From the least to the most."""


class Session:
    def __init__(self, source: Source, login: Login, send: Callable[[Message], None]) -> None:
        self._source, self._login, self.send = source, login, send
        self.base = BaseTime(source.now())
        self.ids: dict[Instrument, int] = {}
        self._next_id = count(random.randrange(1, 10**6))  # So that an id kept from another session fails.
        self._followed: dict[int, Instrument] = {}
        """By the id of the information request that subscribed to its metadata."""
        self.subscriptions: dict[Instrument, MarketData] = {}

    def now(self) -> int:
        return self.base.offset(self._source.now())

    def take(self, message: Message) -> None:
        out = ServerMsg()
        if message.HasField("ping"):
            ping = message.ping
            out = ServerMsg(
                pong={"token": ping.token, "ping_utc_time": ping.ping_utc_time, "pong_utc_time": self.now()}
            )
        for request in message.information_requests:
            out.information_reports.add(id=request.id, **self._inform(request))
        for request in message.market_data_subscriptions:
            self._subscribe(request, out)
        self.send(out)
        for request in message.time_bar_requests:
            for report in self._bars(request):
                self.send(ServerMsg(time_bar_reports=[{"request_id": request.request_id, **report}]))

    def publish(self, instruments: Iterable[Instrument]) -> None:
        out = ServerMsg()
        for instrument in instruments:
            if (subscription := self.subscriptions.get(instrument)) and not subscription.is_interrupted:
                subscription.write(out, self._source.now())
        self.send(out)

    def interrupt(self, instrument: Instrument, *, is_over: bool = False) -> None:
        subscription, out = self.subscriptions[instrument], ServerMsg()
        subscription.is_interrupted = not is_over
        _status(out, subscription.request, 0 if is_over else 1, subscription.level)
        self.send(out)
        subscription.start_afresh()
        self.publish([instrument])

    def update_metadata(self, instrument: Instrument, *, deleted: bool = False) -> None:
        report = {"contract_metadata": self._metadata(instrument), "deleted": deleted}
        ids = (id_ for id_, each in self._followed.items() if each is instrument)
        reports = [{"id": id_, "status_code": 3, "symbol_resolution_report": report} for id_ in ids]
        self.send(ServerMsg(information_reports=reports))

    def _inform(self, request: Message) -> dict[str, Any]:
        if not self._login.information.take():
            return {"status_code": 105, "text_message": "Too many information requests"}
        if request.id in self._followed:
            return {"status_code": 102, "text_message": "The id is that of a subscription"}
        if request.HasField("api_limit_request"):
            return {"status_code": 0, "api_limit_report": self._limits(request.api_limit_request.limits)}
        if not request.symbol_resolution_request.symbol:
            return {"status_code": 102, "text_message": "No symbol"}
        if not self._login.resolutions.take():
            return {"status_code": 105, "text_message": "Too many symbol resolutions"}
        if (instrument := self._source.find(request.symbol_resolution_request.symbol)) is None:
            return {"status_code": 104, "text_message": "Unknown symbol"}
        if request.subscribe:
            self._followed[request.id] = instrument
        report = {"contract_metadata": self._metadata(instrument)}
        return {"status_code": 1 if request.subscribe else 0, "symbol_resolution_report": report}

    def _limits(self, asked: Iterable[int]) -> dict[str, Any]:
        login = self._login
        rates = {
            200: login.information,
            220: login.resolutions,
            800: login.subscribing,
            1020: login.bar_requests,
        }
        known = {kind: {"value": rate.most, "period_sec": rate.seconds} for kind, rate in rates.items()}
        known[801] = {"value": login.subscriptions}
        entries = [
            {"limit": kind, "status_code": 1 if kind in known else 104, **known.get(kind, {})}
            for kind in list(asked) or known
        ]
        return {"limit_entries": entries}

    def _metadata(self, instrument: Instrument) -> dict[str, Any]:
        texts = ("description", "title", "instrument_group_name", "short_instrument_group_name")
        return {
            **dict.fromkeys([*texts, "instrument_group_description"], instrument.symbol.rpartition(".")[2]),
            "contract_id": self.ids.setdefault(instrument, next(self._next_id)),
            "contract_symbol": instrument.symbol,
            "correct_price_scale": float(instrument.scale),
            "display_price_scale": 0,
            "tick_size": float(instrument.tick_size),
            "tick_value": float(instrument.tick_value),
            "currency": instrument.currency,
            "cfi_code": "FXXXXX",
            "session_info_id": -1,
            "country_code": "US",
            "maturity_month_year": instrument.month or None,
            "market_data_delay": instrument.delay_ms or None,
            "end_of_day_delay": 3_600_000 if instrument.level == END_OF_DAY else None,
        }

    def _instrument(self, contract_id: int) -> Instrument | None:
        return next((each for each, id_ in self.ids.items() if id_ == contract_id), None)

    def _subscribe(self, request: Message, out: Message) -> None:
        instrument = self._instrument(request.contract_id)
        if instrument is None or not request.HasField("request_id") or request.level not in _LEVELS:
            _status(
                out, request, 102, text="It needs a request id, a level and a contract id of this session"
            )
        elif not self._login.subscribing.take():
            _status(out, request, 107)
        elif request.level == 0:
            self.subscriptions.pop(instrument, None)
            _status(out, request, 0)
        elif instrument.level == 0 or (instrument.level == END_OF_DAY and request.level in WITH_TRADES):
            _status(out, request, 103)
        elif instrument not in self.subscriptions and len(self.subscriptions) >= self._login.subscriptions:
            _status(out, request, 105)
        elif instrument in self.subscriptions and self.subscriptions[instrument].is_interrupted:
            _status(out, request, 101, text="An interrupted subscription is restored by the server")
        else:
            level = min(request.level, instrument.level, key=_LEVELS.index)
            self.subscriptions[instrument] = MarketData(instrument, request, level, self.base)
            _status(out, request, 0, level)
            self.subscriptions[instrument].write(out, self._source.now())

    def _bars(self, request: Message) -> Iterable[dict[str, Any]]:
        if request.request_type == _DROP:
            return [{"status_code": 2}]
        if request.request_type not in (0, _GET):
            return [{"status_code": time_bars.UNSUPPORTED}]
        if not self._login.bar_requests.take():
            return [{"status_code": 109}]
        if (instrument := self._instrument(request.time_bar_parameters.contract_id)) is None:
            return [{"status_code": time_bars.BAD_PARAMETERS}]
        return time_bars.reports(instrument, request.time_bar_parameters, self.base)


def _status(out: Message, request: Message, code: int, level: int = 0, text: str = "") -> None:
    out.market_data_subscription_statuses.add(
        contract_id=request.contract_id,
        request_id=request.request_id,
        status_code=code,
        level=level,
        details={"text": text} if text else None,
    )
