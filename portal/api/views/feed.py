from collections import defaultdict
from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.controls import audit
from accounts.core.refusals import Refusal
from portal.api.access import user_of
from portal.api.fields import ApiSerializer, Moment, Number, choice, read, validate
from portal.api.views.office import ByStatus, StaffView
from trading.exchange.checking import services
from trading.exchange.feed import push
from trading.markets.checks.holds import Doubt, Kind
from trading.markets.limits.phases import Phase
from trading.markets.models import HeldPrice
from trading.markets.quote import LEVELS, book_side

MOST_TICKS = 200
_RECORDED = ("last", "bid", "ask", "settlement", "band_low", "band_high", "phase")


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
    ticks = s.ListField(child=TickSerializer(), max_length=MOST_TICKS)


def _well_formed(data: Any) -> list[dict[str, Any]]:
    given = data.get("ticks") if isinstance(data, dict) else None
    ticks = []
    for tick in given if isinstance(given, list) and len(given) <= MOST_TICKS else ():
        with suppress(s.ValidationError):
            ticks.append(validate(TickSerializer, tick))
    return ticks


def _push(request: Request, *, ticks: list[dict[str, Any]]) -> None:
    """The record comes first, as prices go to Redis, where no transaction could take them back."""
    told = defaultdict[str, list[str]](list)
    for tick in ticks:
        told[tick["contract"]] += [f"{name} {tick[name]}" for name in _RECORDED if tick.get(name) is not None]
    if told:
        audit.record_push(prices={code: ", ".join(each) for code, each in told.items()}, by=user_of(request))
    push(ticks=ticks)


class Prices(StaffView):
    needs = {"POST": "markets.add_lastquote"}

    @extend_schema(request=TicksSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Prices from a vendor's feed, in place of FIX market data. Fields left out keep their values.

        A doubtful price is held for staff. If a tick is refused, the others are still taken.
        """
        try:
            given = read(TicksSerializer, request)
        except s.ValidationError:
            with suppress(Refusal):
                _push(request, ticks=_well_formed(request.data))
            raise
        _push(request, **given)
        return Response(status=204)


class HeldPriceSerializer(ApiSerializer):
    id = s.IntegerField()
    contract = s.CharField()
    kind = choice(Kind)
    reason = choice(Doubt)
    price = Number(help_text="The feed's. Of a band, its lower limit.")
    band_high = Number(allow_null=True)
    price_in_use = Number(
        allow_null=True, help_text="The mark; for a revision, the recorded settlement price."
    )
    trade_date = s.DateField(allow_null=True, help_text="Of a settlement price.")
    time = s.DateTimeField()
    status = choice(HeldPrice.Status)
    ended_at = s.DateTimeField(allow_null=True)


class SeenPriceSerializer(ApiSerializer):
    price = Number(help_text="The held price that you saw. It is refused if the feed is now far from it.")


class HeldPrices(ByStatus):
    needs = {"GET": "markets.view_heldprice"}
    queryset = HeldPrice.objects.all()
    serializer_class = HeldPriceSerializer


class PriceAcceptance(StaffView):
    commits_in_steps = True
    needs = {"POST": "markets.change_heldprice"}

    @extend_schema(request=SeenPriceSerializer, responses=HeldPriceSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Use a held price at once. Margin calls and forced closes follow from it."""
        row = services.accept(held_price_id=id, by=user_of(request), **read(SeenPriceSerializer, request))
        return Response(HeldPriceSerializer(row).data)


class PriceDismissal(StaffView):
    needs = {"POST": "markets.change_heldprice"}

    @extend_schema(request=None, responses=HeldPriceSerializer)
    def post(self, request: Request, id: int) -> Response:
        """End the alarm for a settlement price or a band, which stays unused."""
        return Response(HeldPriceSerializer(services.dismiss(held_price_id=id, by=user_of(request))).data)
