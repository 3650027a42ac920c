from rest_framework import serializers as s

from accounts.customers.models import Account
from portal.api.fields import ApiSerializer, Price, Ratio, Vnd, choice
from trading.positions.margin import Level
from trading.risk.models import MarginCall


class MarginCallSerializer(ApiSerializer):
    id = s.IntegerField()
    amount = Vnd()
    due = s.DateTimeField()
    closes_from = s.DateTimeField(
        allow_null=True, help_text="From when the liquidation level closes positions."
    )
    forced_from = s.DateTimeField(
        allow_null=True,
        help_text="When staying short at each day close brings a forced close. It can precede `due`.",
    )
    status = choice(MarginCall.Status)
    time = s.DateTimeField()


class LevelsSerializer(ApiSerializer):
    warning = Ratio(help_text="Under it `margin_level` is still `ok`, but the customer is warned.")
    call = Ratio()
    cancel = Ratio()
    liquidate = Ratio()


def _figure(name: str) -> Vnd:
    return Vnd(source=f"valuation.figures.{name}")


class AccountSerializer(ApiSerializer):
    number = s.CharField(source="valuation.account.number")
    name = s.CharField(source="valuation.account.customer.name")
    status = choice(Account.Status, source="valuation.account.status")
    balance = _figure("balance")
    unposted = Vnd(
        source="valuation.unposted",
        help_text="Of `balance`, realised P&L less fees since the last day close.",
    )
    unrealized_pnl = _figure("unrealized_pnl")
    equity = _figure("equity")
    required_margin = _figure("required_margin")
    provisional_margin = _figure("provisional_margin")
    pending_withdrawals = _figure("pending_withdrawals")
    locked_profit = _figure("locked_profit")
    available = _figure("available")
    withdrawable = _figure("withdrawable")
    shortfall = _figure("shortfall")
    cash_shortfall = _figure("cash_shortfall")
    margin_ratio = Ratio(source="valuation.figures.margin_ratio", allow_null=True)
    margin_level = choice(Level, source="valuation.figures.margin_level")
    levels = LevelsSerializer(source="valuation.levels")
    stale = s.BooleanField(source="valuation.is_stale")
    margin_call = MarginCallSerializer(allow_null=True)


class LevelPricesSerializer(ApiSerializer):
    """The price at which the account reaches each level, if no other price moves; null if out of reach."""

    call = Price(source="level_prices.call", allow_null=True)
    cancel = Price(source="level_prices.cancel", allow_null=True)
    liquidate = Price(source="level_prices.liquidate", allow_null=True)


class PositionSerializer(ApiSerializer):
    contract = s.CharField()
    quantity = s.IntegerField()
    average_price = Price()
    mark = Price(allow_null=True)
    currency = s.CharField(help_text="Of the prices. `unrealized_pnl` is VND.")
    unrealized_pnl = Vnd()
    stale = s.BooleanField()
    level_prices = LevelPricesSerializer(source="*")
    close_out = s.DateTimeField(help_text="From when it is closed for the customer, before expiry.")
    registration = s.DateTimeField(allow_null=True, help_text="Until when it can be registered for delivery.")
    delivery_quantity = s.IntegerField(source="delivery_lots")
    on_screen = s.BooleanField(help_text="If not, it closes by a quote order.")


class NoticeSerializer(ApiSerializer):
    id = s.IntegerField()
    kind = s.CharField()
    topic = s.CharField(help_text="`margin`, `fills`, `alerts` or `other`.")
    subject = s.CharField()
    text = s.CharField()
    time = s.DateTimeField()
