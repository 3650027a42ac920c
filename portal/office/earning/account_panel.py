"""An account's fee plan, monthly charges and introducer, for the account's page."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account
from accounts.introducers.models import Introduction
from portal.office.earning.columns import SPAN
from portal.office.ui import cells
from portal.office.ui.pages import Link
from portal.office.ui.tables import Column, Table, may_view
from trading.fees.models import PlanMembership, Subscription

RECENT = 5

_SUBJECTS: dict[Any, str] = {PlanMembership: "plan", Subscription: "charge", Introduction: "introducer"}


def _subject(span: Any) -> Any:
    return getattr(span, _SUBJECTS[type(span)])


_SHOWN = [
    Column(_("kind"), lambda row: capfirst(_subject(row)._meta.verbose_name)),
    Column(_("name"), lambda row: cells.link(_subject(row))),
    *SPAN,
]


def tables(request: HttpRequest, account: Account) -> list[Table]:
    seen = [
        model.objects.filter(account=account).select_related(name).order_by("-last_day")[:RECENT]
        for model, name in _SUBJECTS.items()
        if may_view(model, request)
    ]
    return [Table(_("Fees and introducer"), _SHOWN, [row for rows in seen for row in rows])] if seen else []


def actions(account: Account) -> list[Link]:
    url = f"{reverse('admin:put_on_plan')}?account_ids={account.number}"
    return [Link(_("Fee plan"), url, "percent", "fees.change_feeplan")]
