from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.fields import ApiSerializer, Moment, Number, choice, read
from portal.api.views.office import StaffView
from trading.exchange.feed import push
from trading.markets.limits.phases import Phase
from trading.markets.quote import LEVELS, book_side


class LevelSerializer(ApiSerializer):
    price = Number()
    size = s.IntegerField(min_value=1, max_value=10**9)


class TickSerializer(ApiSerializer):
    contract = s.CharField(max_length=16)
    time = Moment()
    last = Number(required=False)
    bid = Number(required=False, allow_null=True)
    bid_size = s.IntegerField(required=False, min_value=0)
    ask = Number(required=False, allow_null=True)
    ask_size = s.IntegerField(required=False, min_value=0)
    bids = s.ListField(
        child=LevelSerializer(), required=False, max_length=LEVELS, help_text="In place of `bid`."
    )
    asks = s.ListField(
        child=LevelSerializer(), required=False, max_length=LEVELS, help_text="In place of `ask`."
    )
    open = Number(required=False, allow_null=True)
    high = Number(required=False, allow_null=True)
    low = Number(required=False, allow_null=True)
    volume = s.IntegerField(required=False, min_value=0)
    settlement = Number(required=False)
    settled_on = s.DateField(required=False, help_text="The trade date of `settlement`.")

    phase = choice(Phase, required=False, help_text="It holds for the trade date, as does a band.")
    band_low = Number(required=False, allow_null=True)
    band_high = Number(required=False, allow_null=True)
    unlimited = s.BooleanField(required=False, help_text="The exchange has lifted the limit.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("settlement" in attrs) != ("settled_on" in attrs):
            raise s.ValidationError(_("Give settlement and settled_on together."))
        if ("band_low" in attrs) != ("band_high" in attrs):
            raise s.ValidationError(_("Give band_low and band_high together."))
        for name in ("bid", "ask"):
            if f"{name}s" in attrs:
                levels = [(level["price"], level["size"]) for level in attrs.pop(f"{name}s")]
                attrs |= book_side(name, sorted(levels, reverse=name == "bid"))
            elif name in attrs:  # The old levels may no longer be behind the best.
                attrs[f"deeper_{name}s"] = None
        return attrs | {"phase": Phase(attrs["phase"])} if "phase" in attrs else attrs


class TicksSerializer(ApiSerializer):
    ticks = s.ListField(child=TickSerializer(), max_length=200)


class Prices(StaffView):
    needs = {"POST": "markets.add_lastquote"}

    @extend_schema(request=TicksSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Prices from a vendor's feed, in place of FIX market data. Fields left out keep their values."""
        push(**read(TicksSerializer, request))
        return Response(status=204)
