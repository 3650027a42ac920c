"""The first page: what waits for staff."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.controls import brokers
from accounts.controls.models import Proposal
from accounts.core.redis import presence
from accounts.customers.models import Account
from accounts.funding import payments
from accounts.funding.models import BankLine, Withdrawal
from accounts.notices.models import Delivery
from accounts.onboarding.models import Application
from portal.office import application_page, bank_columns, cells, columns, navigation, proposal_columns
from portal.office.pages import offered
from portal.office.tables import Column, Table, buttons, fields, may_view, permitted
from trading.markets.models import Measure
from trading.markets.rulebook import NORMAL
from trading.orders.models import Break
from trading.risk.models import Deficit, ForcedClose, MarginCall, QuoteOrder
from trading.risk.selectors import overviews
from trading.settlement.models import DayClose

SHOWN = 8


def _with_figures(calls: list[Any]) -> list[Any]:
    found = overviews([call.account_id for call in calls])
    for call in calls:
        call.figures = found[call.account_id].valuation.figures
    return calls


@dataclass(frozen=True)
class Queue:
    title: object
    waiting: QuerySet[Any]
    filters: dict[str, str]
    """The same rows, as the model's list asks for them."""
    columns: Sequence[Column]
    tone: str
    prepare: Callable[[list[Any]], list[Any]] = list

    @property
    def model(self) -> type[Model]:
        model: type[Model] = self.waiting.model
        return model

    def table(self, request: HttpRequest) -> Table:
        waiting = brokers.visible(self.waiting.all(), request.user)
        count = waiting.count()
        oldest = self.prepare(list(waiting.order_by("id")[:SHOWN])) if count else []
        url = cells.list_of(self.model, **self.filters)
        return Table(self.title, permitted(self.columns, request), oldest, url, count)


QUEUES = [
    Queue(
        _("Awaiting a second person"),
        Proposal.objects.filter(status=Proposal.Status.WAITING).select_related(
            "account__customer", "proposed_by"
        ),
        {"status__exact": Proposal.Status.WAITING},
        [columns.ACCOUNT, *proposal_columns.SUMMARY, proposal_columns.DECISIONS],
        "warn",
    ),
    Queue(
        _("Held withdrawals"),
        Withdrawal.objects.filter(status=Withdrawal.Status.HELD).select_related("account__customer"),
        {"status__exact": Withdrawal.Status.HELD},
        [columns.ACCOUNT, *columns.WITHDRAWAL],
        "warn",
    ),
    Queue(
        _("Approved withdrawals to list"),
        payments.unlisted().select_related("account__customer"),
        {"status__exact": Withdrawal.Status.PAID, "done": "no"},
        [
            columns.ACCOUNT,
            *columns.PAYMENT,
            buttons(
                "funding.add_paymentlist",
                lambda row: cells.button(_("Make a payment list"), reverse("admin:list_payments")),
            ),
        ],
        "warn",
    ),
    Queue(
        _("Waiting bank lines"),
        BankLine.objects.filter(status=BankLine.Status.WAITING),
        {"status__exact": BankLine.Status.WAITING},
        bank_columns.WAITING,
        "warn",
    ),
    Queue(
        _("Open margin calls"),
        MarginCall.objects.filter(status=MarginCall.Status.OPEN).select_related("account__customer"),
        {"status__exact": MarginCall.Status.OPEN},
        [
            columns.ACCOUNT,
            columns.RATIO,
            columns.SHORTFALL,
            *fields(MarginCall, "due", "closes_from"),
            columns.CALL_ACTS,
        ],
        "bad",
        _with_figures,
    ),
    Queue(
        _("Forced closes not finished"),
        ForcedClose.objects.filter(status__in=ForcedClose.ACTIVE).select_related("account__customer"),
        {"done": "no"},
        [columns.ACCOUNT, columns.RATIO, *columns.FORCED_CLOSE],
        "bad",
        _with_figures,
    ),
    Queue(
        _("Unpaid deficits"),
        Deficit.objects.filter(paid_at=None).select_related("account__customer"),
        {"done": "no"},
        [columns.ACCOUNT, columns.SHORTFALL, *fields(Deficit, "time")],
        "bad",
        _with_figures,
    ),
    Queue(
        _("Quote orders awaiting a price"),
        QuoteOrder.objects.filter(status=QuoteOrder.Status.REQUESTED).select_related("account__customer"),
        {"status__exact": QuoteOrder.Status.REQUESTED},
        [columns.ACCOUNT, *columns.QUOTE_ORDER],
        "warn",
    ),
    Queue(
        _("Applications to review"),
        Application.objects.filter(status=Application.Status.SUBMITTED),
        {"status__exact": Application.Status.SUBMITTED},
        application_page.WAITING,
        "warn",
    ),
    Queue(
        _("Accounts awaiting MXV"),
        Account.objects.filter(status=Account.Status.PENDING).select_related("customer"),
        {"status__exact": Account.Status.PENDING},
        [
            Column(_("account"), cells.account),
            *fields(Account, "opened_at"),
            buttons(
                "customers.change_account",
                lambda row: cells.button(
                    _("Record the exchange id"), reverse("admin:register", args=[row.id])
                ),
            ),
        ],
        "warn",
    ),
    Queue(
        _("Unresolved breaks"),
        Break.objects.filter(resolved_by=None).select_related("order"),
        {"done": "no"},
        columns.BREAK,
        "bad",
    ),
    Queue(
        _("Undelivered notices"),
        Delivery.objects.filter(sent_at=None).select_related("notice__account__customer"),
        {"done": "no"},
        [*columns.DELIVERED_NOTICE, *columns.DELIVERY],
        "warn",
    ),
    Queue(
        _("Day closes waiting for prices"),
        DayClose.objects.filter(finished_at=None).exclude(missing_prices=[]),
        {"done": "no"},
        columns.DAY_CLOSE,
        "bad",
    ),
]


def _measures_in_force(request: HttpRequest) -> Table | None:
    latest = Measure.objects.order_by("product", "-id").distinct("product")
    rows = [each for each in latest if each.mode != NORMAL]
    more = cells.list_of(Measure) if may_view(Measure, request) else ""
    return Table(_("MXV's measures in force"), columns.MEASURE, rows, more) if rows else None


def dashboard(request: HttpRequest, context: dict[str, Any]) -> dict[str, Any]:
    queues = [(queue.table(request), queue.tone) for queue in QUEUES if may_view(queue.model, request)]
    return context | {
        "title": _("Needs attention"),
        "links": offered(navigation.everyday(), request),
        "link_is_up": presence.is_up(presence.LINK),
        "measures": None if brokers.is_confined(request.user) else _measures_in_force(request),
        "queues": queues,
        "panels": [table for table, _tone in queues if table.count],
    }
