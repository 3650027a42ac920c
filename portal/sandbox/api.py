"""The sandbox's routes, for staff."""

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.core import clock
from accounts.customers.models import Customer
from accounts.users.devices import issue_token
from portal.api.access import IsOwnStaff, user_of
from portal.api.fields import ApiSerializer, Moment, Number, Vnd, choice, read
from portal.api.serializers.markets import QuoteSerializer, quote_of
from portal.api.serializers.orders import MAX_LOTS
from portal.api.views.base import ListView, View
from portal.sandbox import days, market
from portal.sandbox.customers import invent_customer
from portal.sandbox.models import Mail
from trading.markets.selectors import rulebook


class WantedCustomerSerializer(ApiSerializer):
    kind = choice(Customer.Kind, default=Customer.Kind.INDIVIDUAL.value)
    cash = Vnd(least=0, default=0)


class InventedCustomerSerializer(ApiSerializer):
    account = s.CharField()
    username = s.CharField()
    password = s.CharField()
    token = s.CharField()


class PriceSerializer(ApiSerializer):
    contract = s.CharField(max_length=16)
    price = Number()
    previous_settlement = Number(
        required=False, allow_null=True, help_text="It also ends a halt or a widened limit."
    )
    locked = s.BooleanField(
        required=False, help_text="Quote nothing outside the band, as in a locked market."
    )


class ClockSerializer(ApiSerializer):
    now = Moment()


class SettlementsSerializer(ApiSerializer):
    settlements = s.DictField(child=Number(), default=dict)


class ClosedDaySerializer(ClockSerializer):
    trade_date = s.DateField(help_text="The date that was closed.")


class TradeChangeSerializer(ApiSerializer):
    quantity = s.IntegerField(min_value=0, max_value=MAX_LOTS, default=0, help_text="0 cancels the trade.")
    price = Number(default=None, allow_null=True)


class MailSerializer(ApiSerializer):
    id = s.IntegerField()
    to = s.CharField()
    subject = s.CharField()
    body = s.CharField()
    time = s.DateTimeField()


class Control(View):
    permission_classes = [IsOwnStaff]


class Customers(Control):
    @extend_schema(request=WantedCustomerSerializer, responses={201: InventedCustomerSerializer})
    def post(self, request: Request) -> Response:
        """An open, funded account, ready to trade and withdraw."""
        opened = invent_customer(by=user_of(request), **read(WantedCustomerSerializer, request))
        user = opened.account.customer.user
        login = {"account": opened.account.number, "username": user.username, "password": opened.password}
        return Response(
            login | {"token": issue_token(user=user, name="sandbox", lasting=True).token}, status=201
        )


class Prices(Control):
    @extend_schema(request=PriceSerializer, responses=QuoteSerializer)
    def post(self, request: Request) -> Response:
        """The exchange trades at this price, whatever the band, and quotes deep one tick either side."""
        quote = market.set_price(**read(PriceSerializer, request))
        return Response(QuoteSerializer(quote_of(quote, rulebook(), clock.now())).data)


class Clock(Control):
    serializer_class = ClockSerializer

    def get(self, request: Request) -> Response:
        return Response(ClockSerializer({"now": clock.now()}).data)

    def post(self, request: Request) -> Response:
        """Move the business clock forward. Days that it passes close at their last prices."""
        days.move_clock(**read(ClockSerializer, request))
        return self.get(request)


class CloseDay(Control):
    @extend_schema(request=SettlementsSerializer, responses=ClosedDaySerializer)
    def post(self, request: Request) -> Response:
        """Close the trade date, and move the clock to the same time on the next."""
        closed = days.close_day(**read(SettlementsSerializer, request))
        return Response(ClosedDaySerializer({"trade_date": closed, "now": clock.now()}).data)


class TradeChange(Control):
    @extend_schema(request=TradeChangeSerializer, responses={204: None})
    def post(self, request: Request, id: int) -> Response:
        """The exchange cancels or corrects this fill."""
        market.correct_trade(fill_id=id, **read(TradeChangeSerializer, request))
        return Response(status=204)


class Outbox(Control, ListView):
    """The e-mails that production would have sent."""

    queryset = Mail.objects.all()
    serializer_class = MailSerializer


urlpatterns = [
    path("customers", Customers.as_view()),
    path("prices", Prices.as_view()),
    path("clock", Clock.as_view()),
    path("close-day", CloseDay.as_view()),
    path("fills/<int:id>/correct", TradeChange.as_view()),
    path("outbox", Outbox.as_view()),
]
