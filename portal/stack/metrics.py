"""Prometheus metrics, read from PostgreSQL and Redis when asked, so that any web process gives them all."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import Min, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from accounts.core import clock
from accounts.core.days import book_date
from accounts.notices.models import Delivery
from portal.alarms.models import Message
from portal.stack.health import parts_up
from trading.exchange.on_demand import faults
from trading.markets import prices
from trading.markets.models import HeldPrice
from trading.markets.selectors import rulebook
from trading.orders import doubts
from trading.orders.messages import RequestType
from trading.orders.models import Break, Instruction
from trading.orders.valuation.mark_to_market import is_stale
from trading.positions.selectors import held_contracts
from trading.risk.models import ForcedClose, MarginCall
from trading.settlement.day_close import first_open_day

RECENT, MOST = timedelta(minutes=5), 1000


@never_cache
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        raise Http404
    if not constant_time_compare(
        request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}"
    ):
        return HttpResponse(status=401, headers={"WWW-Authenticate": "Bearer"})
    return HttpResponse(generate_latest(_Portal()), content_type=CONTENT_TYPE_LATEST)


class _Portal(Collector):
    def collect(self) -> Iterator[GaugeMetricFamily]:
        up = parts_up()
        yield _labelled("up", "Whether each part is up.", "part", dict(up))
        if up["postgres"]:
            yield from _orders()
            yield from _prices()
            yield from _duties()


def _orders() -> Iterator[GaugeMetricFamily]:
    newest = Instruction.objects.order_by("-id").values_list("ask", "queued_at", "answered_at")[:MOST]
    since = timezone.now() - RECENT
    waits = sorted(
        (b - a).total_seconds() for ask, a, b in newest if ask == RequestType.NEW and b and b > since
    )
    quantiles = {str(share): waits[int(len(waits) * share)] for share in (0.5, 0.9, 0.99) if waits}
    yield _labelled(
        "order_latency_seconds", "From queued to answered by the exchange.", "quantile", quantiles
    )
    oldest = dict(
        Instruction.objects.filter(state__in=Instruction.LIVE).values_list("state").annotate(Min("queued_at"))
    )
    ages = {state.value: _age(oldest.get(state)) for state in Instruction.LIVE}
    yield _labelled(
        "outbox_age_seconds", "Of the oldest request that is unsent, or unanswered.", "state", ages
    )
    yield _gauge(
        "open_breaks", "Disagreements with the exchange.", Break.objects.filter(resolved_by=None).count()
    )
    yield _gauge("stuck_orders", "Orders that hold margin and wait for staff.", doubts.stuck_orders().count())
    held_up = ForcedClose.objects.filter(
        status=ForcedClose.Status.RUNNING, obstacle=ForcedClose.Obstacle.DOUBT
    )
    yield _gauge("forced_closes_in_doubt", "Forced closes held up by an order in doubt.", held_up.count())


def _prices() -> Iterator[GaugeMetricFamily]:
    rules, now, held = rulebook(), clock.now(), held_contracts()
    quotes = prices.latest(held)
    trading = [code for code in quotes if rules.is_open(rules.contract(code).product, now)]
    ages = {code: _age(quotes[code].received_at) for code in trading}
    yield _labelled("price_age_seconds", "Of each held contract whose market is open.", "contract", ages)
    stale = sum(is_stale(code, rules, quotes.get(code), now) for code in held)
    yield _gauge("stale_prices", "Held contracts whose price is stale or missing.", stale)
    causes = Counter(fault.cause.code for fault in faults.current())
    yield _labelled("price_faults", "Contracts with no live price from CQG, by cause.", "cause", dict(causes))
    waiting = HeldPrice.objects.filter(status=HeldPrice.Status.HELD)
    yield _gauge("held_prices", "Prices that the check has held, and that wait for staff.", waiting.count())


def _duties() -> Iterator[GaugeMetricFamily]:
    calls = MarginCall.objects.filter(status=MarginCall.Status.OPEN)
    # A message to a wrong address is never sent. It counts while its customer still has a call to hear of.
    # A push to a browser that has left does not: staff have no address to mend.
    has_call = Q(notice__account__in=calls.values("account"))
    is_wanted = Q(undeliverable=False) | (has_call & ~Q(channel=Delivery.Channel.PUSH))
    unsent = Delivery.objects.filter(is_wanted, sent_at=None)
    yield _gauge("open_margin_calls", "Calls not yet met.", calls.count())
    yield _gauge(
        "undelivered_calls",
        "Messages of margin calls not yet sent.",
        unsent.filter(notice__kind="margin_call").count(),
    )
    yield _gauge("undelivered_notices", "All messages not yet sent.", unsent.count())
    yield _gauge(
        "undelivered_alarms", "Alarms for staff not yet sent.", Message.objects.filter(sent_at=None).count()
    )
    yield _gauge(
        "day_close_overdue",
        "1 while an ended trade date is not closed.",
        first_open_day() < book_date(clock.now()),
    )


def _age(since: datetime | None) -> float:
    return (timezone.now() - since).total_seconds() if since else 0


def _gauge(name: str, meaning: str, value: float) -> GaugeMetricFamily:
    return GaugeMetricFamily(f"portal_{name}", meaning, value=value)


def _labelled(name: str, meaning: str, label: str, values: dict[str, float]) -> GaugeMetricFamily:
    gauge = GaugeMetricFamily(f"portal_{name}", meaning, labels=[label])
    for each, value in values.items():
        gauge.add_metric([each], value)
    return gauge
