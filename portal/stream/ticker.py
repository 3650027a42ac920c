"""An account's `account` and `positions` messages as prices move. The fixed parts are encoded only once."""

from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal

from accounts.core.days import book_date
from accounts.core.money import spell, to_dong
from portal.api.fields import write
from portal.api.serializers.account import AccountSerializer, PositionSerializer
from portal.stream.peer import Message, encode
from trading.markets.quote import Quote
from trading.markets.rulebook import Rulebook
from trading.orders.valuation.mark_to_market import if_reachable
from trading.positions.margin import Holding, convert, price_at_loss
from trading.positions.moving import MovingFigures
from trading.risk.selectors import Stored

_ZERO = Decimal(0)
_MOVING = {
    "unrealized_pnl",
    "equity",
    "available",
    "withdrawable",
    "shortfall",
    "margin_ratio",
    "margin_level",
}


class Ticker:
    """Valid until the account, the rules or the date change, or a contract goes stale or is delisted."""

    def __init__(self, stored: Stored, rules: Rulebook, quotes: Mapping[str, Quote], now: datetime) -> None:
        overview = stored.at(rules, quotes, now)
        self._held, self._rules, self._day = stored.portfolio, rules, book_date(now)
        self._book, self._figures = overview.valuation.book, overview.valuation.figures
        self._holdings = {code: self._book.holdings[code] for code in sorted(self._held.positions)}
        self._in_dong = [(code, *self._converted(holding)) for code, holding in self._holdings.items()]
        self._moving = MovingFigures(self._figures)
        self._floors = {level.value: self._figures.floor(level) for level in self._figures.ladder}
        self._fees_move = bool(self._held.working) and rules.taxes_by_value(self._day)
        account = write(AccountSerializer, overview)
        self._unmoving = encode({name: value for name, value in account.items() if name not in _MOVING})[1:]
        self._positions = [write(PositionSerializer, position) for position in overview.valuation.positions]

    def account_at(self, quotes: Mapping[str, Quote]) -> Message:
        if self._fees_move:
            fees = self._held.working_fees(self._rules, quotes, self._day)
            self._moving = MovingFigures(self._figures._replace(working_fees=fees))
        gain = self._gain_at(quotes)
        equity, available, withdrawable, shortfall, percent, level = self._moving.at(gain)
        ratio = "null" if percent is None else f'"{percent!s}"'
        fields = (
            f'"data":{{"unrealized_pnl":"{gain}","equity":"{equity}","available":"{available}",'
            f'"withdrawable":"{withdrawable}","shortfall":"{shortfall}","margin_ratio":{ratio},'
            f'"margin_level":"{level!s}",{self._unmoving}'
        )
        return Message("account", fields, "account")

    def positions_at(self, quotes: Mapping[str, Quote]) -> Message:
        equity, rates = self._figures.balance + self._gain_at(quotes), self._book.rates
        room = {level: equity - floor for level, floor in self._floors.items()}
        for written, (code, holding) in zip(self._positions, self._holdings.items(), strict=True):
            if code in quotes and (mark := quotes[code].mark) is not None:
                product = self._rules.contract(code).product
                tick, places = product.tick_size, product.price_places
                written["mark"] = spell(mark, places)
                written["unrealized_pnl"] = str(
                    convert([(holding.currency, holding.unrealized_at(mark))], rates)
                )
                written["level_prices"] = levels = {}
                for level, vnd in room.items():
                    price = if_reachable(price_at_loss(holding, mark, rates, vnd, tick), mark, product)
                    levels[level] = None if price is None else spell(price, places)
        return Message.of("positions", "positions", data=self._positions)

    def _converted(self, holding: Holding) -> tuple[Decimal, Decimal]:
        """In VND, what the position gains for each point of its price, and what it cost."""
        point = holding.point_value * self._book.rates[holding.currency]
        return holding.lots * point, holding.cost * point

    def _gain_at(self, quotes: Mapping[str, Quote]) -> int:
        gain = _ZERO
        for code, per_point, cost in self._in_dong:
            if (quote := quotes.get(code)) and (mark := quote.mark) is not None:
                gain += mark * per_point - cost
        return to_dong(gain)
