"""Prices that move by themselves: gently, and drawn back to where they were put."""

import random
from datetime import timedelta
from decimal import Decimal

from trading.exchange.simulator.venue import Venue

MONTHS = 3
SOON = timedelta(days=3)
"""A month that is to be closed out within this time is not given a price."""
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
            listed = venue.rules.listed(product, venue.now)[: MONTHS + 2]
            ahead = [
                each for each in listed if not venue.rules.is_expiring(each, venue.now + SOON, long=True)
            ]
            for index, contract in enumerate(ahead[:MONTHS]):
                rank[contract.symbol] = index
                carry = round(product.sample_price * index / 200 / product.tick_size) * product.tick_size
                venue.book(contract.symbol, product.sample_price + carry)
        for code in venue.books:
            if self._random.random() < seconds * STEPS_PER_SECOND[rank.get(code, -1)]:
                self._move(code)

    def _move(self, code: str) -> None:
        venue, book = self._venue, self._venue.books[code]
        market, (phase, band) = book.market, venue.status(code)
        if not (phase.trades and venue.rules.is_listed(venue.contract(code), venue.now)):
            return
        ticks = abs(market.anchor) / book.tick
        strayed = (market.center - market.anchor) / book.tick / max(ticks * REACH, Decimal(2))
        direction = 1 if self._random.uniform(-1, 1) > strayed else -1
        price = market.center + direction * book.tick * max(1, round(ticks * STRIDE))
        if band and not band.is_touched(market.center):
            market.unbounded = False
            price = market.center if band.is_touched(price) else price
        venue.move(code, price, lots=self._random.randint(1, 12))
