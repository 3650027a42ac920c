"""Products, contracts and quotes. Each `*_of` gathers, without I/O, the values that its shape writes."""

from datetime import datetime
from typing import Any

from rest_framework import serializers as s

from accounts.core.days import book_date
from portal.api.fields import Number, Price, Shape, Vnd, choice
from trading.markets.contracts import Contract
from trading.markets.labels import name_of
from trading.markets.products import Product
from trading.markets.quote import Quote
from trading.markets.rulebook import Rulebook
from trading.orders.valuation import is_stale

PHASES = ("open", "closed")


class ProductShape(Shape):
    code = s.CharField()
    name = s.CharField()
    group = s.CharField(source="product.group")
    venue = s.CharField(source="product.venue")
    currency = s.CharField(source="product.currency")
    size = Number(source="product.size")
    size_unit = s.CharField(source="product.size_unit")
    quote_unit = s.CharField(source="product.quote_unit")
    tick_size = Number(source="product.tick_size")
    tick_value = Number(source="product.tick_value")
    price_places = s.IntegerField(source="product.price_places")
    initial_margin = Number(help_text="For one lot, in `currency`, before the customer's factor.")
    fee = Vnd(help_text="For one lot and side.")
    contracts = s.ListField(child=s.CharField(), help_text="Those listed, nearest first.")


class BandShape(Shape):
    low = Price()
    high = Price()


class ContractShape(Shape):
    code = s.CharField(source="contract.code")
    product = s.CharField(source="contract.product.code")
    name = s.CharField()
    currency = s.CharField(source="contract.product.currency")
    tick_size = Number(source="contract.product.tick_size")
    tick_value = Number(source="contract.product.tick_value")
    first_notice = s.DateField(source="contract.first_notice")
    last_trading = s.DateField(source="contract.last_trading")
    listed = s.BooleanField()
    phase = choice(PHASES)
    next_open = s.DateTimeField(allow_null=True, help_text="While it is listed and closed.")
    band = BandShape(allow_null=True)


class QuoteShape(Shape):
    contract = s.CharField()
    product = s.CharField()
    last = Price(source="quote.last", allow_null=True)
    bid = Price(source="quote.bid", allow_null=True)
    bid_size = s.IntegerField(source="quote.bid_size")
    ask = Price(source="quote.ask", allow_null=True)
    ask_size = s.IntegerField(source="quote.ask_size")
    open = Price(source="quote.open", allow_null=True)
    high = Price(source="quote.high", allow_null=True)
    low = Price(source="quote.low", allow_null=True)
    volume = s.IntegerField(source="quote.volume")
    previous_settlement = Price(source="quote.settlement", allow_null=True)
    change = Price(allow_null=True)
    band = BandShape(allow_null=True)
    phase = choice(PHASES)
    stale = s.BooleanField()
    time = s.DateTimeField(source="quote.time")


def product_of(product: Product, rules: Rulebook, now: datetime) -> dict[str, Any]:
    return {
        "code": product.code,
        "name": name_of(product),
        "product": product,
        "initial_margin": rules.initial_margin(product, book_date(now)),
        "fee": rules.fee(product, book_date(now)).total,
        "contracts": [contract.code for contract in rules.listed(product, now)],
    }


def contract_of(contract: Contract, quote: Quote | None, rules: Rulebook, now: datetime) -> dict[str, Any]:
    market = _market(contract, quote, rules, now)
    waiting = market["listed"] and market["phase"] == "closed"
    next_open = rules.next_open(contract.product, now) if waiting else None
    return {**market, "contract": contract, "name": name_of(contract.product), "next_open": next_open}


def quote_of(quote: Quote, rules: Rulebook, now: datetime) -> dict[str, Any]:
    contract = rules.contract(quote.contract)
    return {
        **_market(contract, quote, rules, now),
        "contract": contract.code,
        "product": contract.product.code,
        "quote": quote,
        "change": None if quote.last is None or quote.settlement is None else quote.last - quote.settlement,
        "stale": is_stale(contract.code, rules, quote, now),
    }


def _market(contract: Contract, quote: Quote | None, rules: Rulebook, now: datetime) -> dict[str, Any]:
    listed, band = rules.is_listed(contract, now), None
    if listed and quote and quote.settlement is not None:
        band = rules.band(contract, rules.trade_date(contract.product, now), quote.settlement)
    return {
        "listed": listed,
        "phase": "open" if listed and rules.is_open(contract.product, now) else "closed",
        "band": band and {"contract": contract.code, "low": band.low, "high": band.high},
    }
