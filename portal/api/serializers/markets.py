"""Products, contracts and quotes. Each `*_of` gathers, without I/O, the values that its serializer writes."""

from datetime import datetime
from itertools import takewhile
from typing import Any

from rest_framework import serializers as s

from accounts.core import wording
from accounts.core.days import book_date
from accounts.core.money import to_dong
from portal.api.fields import ApiSerializer, Number, Price, Vnd, choice
from trading.fees.tariff import Tariff
from trading.markets.contracts import Contract
from trading.markets.labels import limit_of, name_of
from trading.markets.limits.phases import Phase
from trading.markets.products import Product
from trading.markets.quote import Quote
from trading.markets.rulebook import MODES, Rulebook
from trading.markets.schedule.deadlines import registration_date
from trading.orders.valuation.mark_to_market import is_stale


class SessionSerializer(ApiSerializer):
    opens = s.DateTimeField()
    closes = s.DateTimeField()


class ProductSerializer(ApiSerializer):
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
    fee = Vnd(help_text="For one lot and side. A customer is given the fee of their own plan.")
    standard_fee = Vnd(help_text="The same for an account with no fee plan.")
    contracts = s.ListField(child=s.CharField(), help_text="Those listed, nearest first.")
    expiring = s.ListField(
        child=s.CharField(),
        help_text="Those of `contracts` in which a side takes only closing orders by now.",
    )
    names = s.ListField(child=s.CharField(), help_text="In every language, for a search.")
    daily_code = s.CharField(
        source="product.daily_code", help_text="How an LME 3-month contract's code starts."
    )


class ProductTermsSerializer(ProductSerializer):
    """With all that a product's page shows."""

    settlement = choice(
        ["delivery", "cash", "trade"], help_text="`trade`: goods that may not be delivered, which MXV closes."
    )
    grades = s.CharField()
    trade_date = s.DateField(help_text="The present one, or the next.")
    sessions = SessionSerializer(many=True)
    price_limit = s.CharField(help_text="In words.")
    individual_margin = Vnd()
    organization_margin = Vnd()
    order_limit = s.IntegerField()
    mode = choice(MODES, help_text="What MXV has ordered.")


class BandSerializer(ApiSerializer):
    low = Price()
    high = Price()


class ContractSerializer(ApiSerializer):
    code = s.CharField(source="contract.code")
    product = s.CharField(source="contract.product.code")
    name = s.CharField()
    currency = s.CharField(source="contract.product.currency")
    tick_size = Number(source="contract.product.tick_size")
    tick_value = Number(source="contract.product.tick_value")
    first_notice = s.DateField(source="contract.first_notice")
    last_trading = s.DateField(source="contract.last_trading")
    cut_off = s.DateTimeField(
        source="contract.cut_off",
        allow_null=True,
        help_text="When trading stops on the last day, if it stops early.",
    )
    prompt_date = s.DateField(
        source="contract.prompt", allow_null=True, help_text="Of an LME 3-month contract."
    )
    registration_date = s.DateField(
        allow_null=True, help_text="For delivery; null where goods are not delivered."
    )
    long_close_out = s.DateTimeField(help_text="From when long positions are closed for the customer.")
    short_close_out = s.DateTimeField()
    listed = s.BooleanField()
    phase = choice(Phase)
    next_open = s.DateTimeField(allow_null=True, help_text="While it is listed and closed.")
    band = BandSerializer(allow_null=True)


class QuoteSerializer(ApiSerializer):
    contract = s.CharField()
    product = s.CharField()
    last = Price(source="quote.last", allow_null=True)
    bid = Price(source="quote.bid", allow_null=True)
    bid_size = s.IntegerField(source="quote.bid_size")
    ask = Price(source="quote.ask", allow_null=True)
    ask_size = s.IntegerField(source="quote.ask_size")
    depth = s.CharField(source="quote.depth", help_text="Behind the best bid and ask: `449.5x8 449x3|451x2`.")
    open = Price(source="quote.open", allow_null=True)
    high = Price(source="quote.high", allow_null=True)
    low = Price(source="quote.low", allow_null=True)
    volume = s.IntegerField(source="quote.volume")
    previous_settlement = Price(source="quote.settlement", allow_null=True)
    change = Price(allow_null=True)
    band = BandSerializer(allow_null=True)
    phase = choice(Phase)
    stale = s.BooleanField()
    time = s.DateTimeField(source="quote.time")


def product_of(product: Product, rules: Rulebook, now: datetime, tariff: Tariff) -> dict[str, Any]:
    def is_expiring(contract: Contract) -> bool:
        return any(rules.is_expiring(contract, now, long=long) for long in (True, False))

    listed = rules.listed(product, now)
    return {
        "code": product.code,
        "name": name_of(product),
        "product": product,
        "initial_margin": rules.initial_margin(product, book_date(now)),
        "fee": tariff.fee(rules, product, book_date(now)).total,
        "standard_fee": rules.fee(product, book_date(now)).total,
        "contracts": [contract.code for contract in listed],
        "expiring": [contract.code for contract in takewhile(is_expiring, listed)],
        "names": [product.name_vi, product.name_en],
    }


def terms_of(product: Product, rules: Rulebook, now: datetime, tariff: Tariff) -> dict[str, Any]:
    day, today = rules.trade_date(product, now), book_date(now)
    policy = rules.policy(today, product)
    margin = rules.initial_margin(product, today) * rules.rate(product.currency, today).conversion
    return product_of(product, rules, now, tariff) | {
        "settlement": product.expiry.settlement,
        "grades": wording.either(vi=product.expiry.grades_vi, en=product.expiry.grades_en),
        "trade_date": day,
        "sessions": rules.sessions(product, day),
        "price_limit": limit_of(product, rules, day),
        "individual_margin": to_dong(margin * policy.individual_factor),
        "organization_margin": to_dong(margin * policy.organization_factor),
        "order_limit": policy.order_limit_lots,
        "mode": rules.mode(product, now),
    }


def contract_of(contract: Contract, quote: Quote | None, rules: Rulebook, now: datetime) -> dict[str, Any]:
    market = _market(contract, quote, rules, now)
    waiting = market["listed"] and market["phase"] == "closed" and not contract.is_cut_off(now)
    next_open = rules.next_open(contract.product, now) if waiting else None
    return market | {
        "contract": contract,
        "name": name_of(contract.product),
        "next_open": next_open,
        "registration_date": registration_date(contract) if contract.product.expiry.is_deliverable else None,
        "long_close_out": rules.deadlines(contract, now, long=True).close_out,
        "short_close_out": rules.deadlines(contract, now, long=False).close_out,
    }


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
    listed, phase, band = rules.market(contract, quote, now)
    return {
        "listed": listed,
        "phase": phase,
        "band": band and {"contract": contract.code, "low": band.low, "high": band.high},
    }
