"""An account's status: the actions that change it, their buttons, and its history."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.customers import statuses
from accounts.customers.models import Account, StandingChange
from portal.office.ui import cells
from portal.office.ui.actions import OnAccount
from portal.office.ui.pages import Link
from portal.office.ui.tables import Column, Panel, Table, fields
from trading.treasury.account_closing import close, freeze, obstacles, restrict

_ACTIONS = [
    (_("Restrict"), "restrict", "do_not_disturb_on", statuses.CAN_RESTRICT),
    (_("Lift the restriction"), "lift_restriction", "lock_open", (Account.Status.RESTRICTED,)),
    (_("Freeze"), "freeze", "lock", statuses.CAN_FREEZE),
    (_("Unfreeze"), "unfreeze", "lock_open", (Account.Status.FROZEN,)),
    (_("Close the account"), "close_account", "person_off", statuses.CAN_CLOSE),
    (_("Reopen the account"), "reopen", "person_check", (Account.Status.CLOSED,)),
]
_CHANGE = [
    *fields(StandingChange, "time", "before", "after"),
    Column(_("reason"), lambda row: cells.prose(row.reason)),
    *fields(StandingChange, "by"),
]


def actions(account: Account) -> list[Link]:
    return [
        Link(text, reverse(f"admin:{name}", args=[account.id]), icon, "customers.change_account")
        for text, name, icon, statuses in _ACTIONS
        if account.status in statuses and (account.exchange_id or name != "restrict")
    ]


def history(account: Account) -> Table:
    changes = account.standing_changes.select_related("by").order_by("-id")
    return Table(_("Changes of status"), _CHANGE, list(changes))


class StatusForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=200, help_text=_("Only staff see it."))


class ChangeStatus(OnAccount):
    form_class = StatusForm
    change: Callable[..., None]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        self.change(account_id=self.account.id, by=self.staff, **given)
        self.account.refresh_from_db()
        told = {"account": self.account, "status": self.account.get_status_display()}
        return self.done(_("The status of %(account)s is now “%(status)s”.") % told)


class Freeze(ChangeStatus):
    change = staticmethod(freeze)
    title = button = _("Freeze the account")
    explanation = _(
        "The customer will not be able to place orders or withdraw. Deposits are still credited, "
        "and positions and their exits stay. Orders that could open a position are cancelled. "
        "The login still works: if it may be stolen, contain it instead."
    )
    style = "danger"


class Unfreeze(ChangeStatus):
    change = staticmethod(statuses.unfreeze)
    title = button = _("Unfreeze the account")
    explanation = _("The customer will be able to place orders and withdraw again.")


class Restrict(ChangeStatus):
    change = staticmethod(restrict)
    title = button = _("Restrict the account")
    explanation = _(
        "Only orders that close a position will be taken, and other working orders are cancelled. "
        "The customer can still deposit and withdraw."
    )
    style = "danger"


class LiftRestriction(ChangeStatus):
    change = staticmethod(statuses.lift_restriction)
    title = button = _("Lift the restriction")
    explanation = _("The customer will be able to open positions again.")


class Close(ChangeStatus):
    change = staticmethod(close)
    title = button = _("Close the account")
    explanation = _(
        "The account will not trade or take deposits until it is reopened. "
        "The customer can still sign in to read statements."
    )
    style = "danger"

    def panels(self) -> list[Panel]:
        found, why = obstacles(self.account), Column(_("reason"), lambda each: cells.prose(each.detail))
        return [*super().panels(), *([Table(_("It cannot be closed yet"), [why], found)] if found else [])]


class Reopen(ChangeStatus):
    change = staticmethod(statuses.reopen)
    title = button = _("Reopen the account")
    explanation = _("The customer gets the same account back, with its number and history.")
