"""Prices that move by themselves: gently, and drawn back to where they were put."""

import random
from decimal import Decimal

from trading.exchange.simulator.venue import Venue

MONTHS = 3
STEPS_PER_SECOND = (1.0, 0.3, 0.15)
"""For the nearest month, the next, and all others."""
STRIDE = Decimal("0.0002")
REACH = Decimal("0.004")
"""As shares of the price: the size of a move, and how far a price strays."""


class Walk:
    def __init__(self, venue: Venue) -> None:
        self._venue = venue
        self._random = random.Random()

    def step(self, seconds: float) -> None:
        venue = self._venue
        rank: dict[str, int] = {}
        for product in venue.rules.products.values():
            today = venue.rules.trade_date(product, venue.now)
            ahead = [
                each
                for each in venue.rules.listed(product, venue.now)[: MONTHS + 2]
                if each.first_notice > today
            ]
            for index, contract in enumerate(ahead[:MONTHS]):
                rank[contract.code] = index
                carry = round(product.sample_price * index / 200 / product.tick_size) * product.tick_size
                venue.book(contract.code, product.sample_price + carry)
        for code in venue.books:
            if self._random.random() < seconds * STEPS_PER_SECOND[rank.get(code, -1)]:
                self._move(code)

    def _move(self, code: str) -> None:
        venue, book = self._venue, self._venue.books[code]
        contract, market = venue.rules.contract(code), book.market
        if not (
            venue.rules.is_open(contract.product, venue.now) and venue.rules.is_listed(contract, venue.now)
        ):
            return
        ticks = abs(market.anchor) / book.tick
        strayed = (market.center - market.anchor) / book.tick / max(ticks * REACH, Decimal(2))
        direction = 1 if self._random.uniform(-1, 1) > strayed else -1
        price = market.center + direction * book.tick * max(1, round(ticks * STRIDE))
        band = venue.rules.band(contract, venue.day(code), market.settlement)
        if band and band.low < market.center < band.high and not band.low < price < band.high:
            price = market.center
        venue.move(code, price, lots=self._random.randint(1, 12))
