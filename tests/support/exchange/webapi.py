"""The simulator's WebAPI server on a market that a test moves. It needs no database and no sandbox.

A portal in any settings can take its prices from it: give the portal `server.environment`.
"""

import asyncio
import ssl
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from threading import Thread

import trustme

from trading.exchange.simulator.webapi.schema import ServerMsg
from trading.exchange.simulator.webapi.server import WebApi
from trading.exchange.simulator.webapi.state import DayValues, Instrument, Login
from trading.markets.limits.phases import Phase


class PriceServer:
    def __init__(self, *, now=None, tls_folder=None, api=WebApi, **limits):
        """`now` is where its clock starts. With `tls_folder` it uses TLS, and writes its authority there."""
        self._offset = now - datetime.now(UTC) if now else timedelta()
        self.instruments = {}
        self.login = Login(user="broker", password="webapi-password", app_id="Portal", **limits)
        self.api, self._tls, self.ca_file = api(self, self.login), None, ""
        if tls_folder:
            authority, self.ca_file = trustme.CA(), str(tls_folder / "webapi-ca.pem")
            authority.cert_pem.write_to_path(self.ca_file)
            self._tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
            authority.issue_cert("127.0.0.1").configure_cert(self._tls)

    def __enter__(self):
        self._loop = asyncio.new_event_loop()
        self._thread = Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        self._server = self._wait(self.api.listen("127.0.0.1", 0, self._tls))
        self.url = f"{'wss' if self._tls else 'ws'}://127.0.0.1:{self._server.sockets[0].getsockname()[1]}"
        return self

    def __exit__(self, *_):
        self.do(self._server.close)
        self._wait(self._server.wait_closed())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    @property
    def environment(self):
        given = {"URL": self.url, "USER": self.login.user, "PASSWORD": self.login.password}
        given |= {"APP_ID": self.login.app_id, "CA_FILE": self.ca_file}
        return {f"PORTAL_CQG_{name}": value for name, value in given.items()}

    # What the server asks of its source

    def now(self):
        return datetime.now(UTC) + self._offset

    def find(self, symbol):
        return self.instruments.get(symbol)

    # What a test does

    def list(self, contract, settlement, **differences):
        """List a `Contract` of the rulebook, open and with yesterday's settlement price."""
        product = contract.product
        today = product.hours.session(self.now()).trade_date
        terms = {
            "symbol": f"{'X' if contract.prompt else 'F'}.US.{contract.symbol}",
            "month": "" if contract.prompt else contract.code[-3:],
            "currency": product.currency,
            "tick_size": product.tick_size,
            "tick_value": product.tick_value,
            "scale": Decimal("0.0001"),
            "trade_date": today,
            "phase": Phase.OPEN,
            "days": {product.hours.calendar.back(today): DayValues(settlement=Decimal(settlement))},
        }
        instrument = Instrument(**terms | differences)
        self.instruments[instrument.symbol] = instrument
        return instrument

    def trade(self, instrument, price, lots=1, at=None):
        """It is then quoted a tick either side."""
        price, at = Decimal(price), at or self.now()

        def change():
            day = instrument.days.get(instrument.trade_date, DayValues())
            high, low = (pick(price, each or price) for pick, each in ((max, day.high), (min, day.low)))
            volume = (day.volume or 0) + lots
            instrument.days[instrument.trade_date] = day._replace(
                open=day.open or price, high=high, low=low, last=price, volume=volume, traded_at=at
            )
            instrument.bids, instrument.asks = ([(price + n * instrument.tick_size, 50)] for n in (-1, 1))
            instrument.record(price, lots, at)
            self.api.publish([instrument])

        self.do(change)

    def change(self, instrument, **values):
        self.do(lambda: (vars(instrument).update(values), self.api.publish([instrument])))

    def settle(self, instrument, price, on=None):
        on = on or instrument.trade_date
        day = instrument.days.get(on, DayValues())._replace(settlement=Decimal(price))
        self.change(instrument, days=instrument.days | {on: day})

    def send(self, **fields):
        self.do(lambda: self.api.session.send(ServerMsg(**fields)))

    def send_raw(self, data):
        for socket in self.do(lambda: set(self._server.connections)):
            self._wait(socket.send(data))

    def hang(self, hung=True):
        """Stop reading, so that no ping is answered; or go on again."""
        act = "pause_reading" if hung else "resume_reading"
        self.do(lambda: [getattr(socket.transport, act)() for socket in self._server.connections])

    def cut(self):
        self.do(lambda: [socket.transport.abort() for socket in self._server.connections])

    def subscribed(self):
        """The symbols without their prefix."""
        symbols = self.do(lambda: [each.symbol for each in getattr(self.api.session, "subscriptions", ())])
        return {symbol.rpartition(".")[2] for symbol in symbols}

    def do(self, act):
        """On the server's own thread."""

        async def run():
            return act()

        return self._wait(run())

    def _wait(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result(20)
