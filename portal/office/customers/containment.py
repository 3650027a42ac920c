"""What staff do about a login that may be stolen, and about the changes that a thief would make."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.controls import waits
from accounts.customers.models import Account
from portal.office.customers.account_status import StatusForm
from portal.office.money.columns import recent_changes
from portal.office.ui.actions import OnAccount
from portal.office.ui.pages import Link
from portal.office.ui.tables import Panel
from trading.treasury import containment


def actions(account: Account) -> list[Link]:
    def link(action: type[OnAccount], name: str, icon: str) -> Link:
        return Link(action.title, reverse(f"admin:{name}", args=[account.id]), icon, action.needs)

    is_active = account.customer.user.is_active
    return [
        *([link(RecordCheck, "record_check", "fact_check")] if waits.until(account.id) else []),
        link(Contain, "contain", "gpp_bad") if is_active else link(RestoreLogin, "restore_login", "key"),
    ]


class Contain(OnAccount):
    form_class = StatusForm
    title = button = _("Contain a stolen login")
    explanation = _(
        "The account is frozen, and its login is disabled and signed out everywhere. Orders that could open "
        "a position are cancelled; those that close one stay. Withdrawals that are on no payment list "
        "go back to the account."
    )
    style = "danger"

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        done = containment.contain(account_id=self.account.id, by=self.staff, **given)
        if done.payments_listed:
            told = _(
                "These withdrawals are already on a payment list. Ask the bank to stop them: %(numbers)s."
            )
            messages.warning(
                self.request, told % {"numbers": ", ".join(f"#{n}" for n in done.payments_listed)}
            )
        counts = {"orders": done.orders_cancelled, "payments": len(done.payments_pulled)}
        return self.done(
            _("The login is disabled. Orders being cancelled: %(orders)d. Payments pulled: %(payments)d.")
            % counts
        )


class RestoreLogin(OnAccount):
    title = button = _("Give the login back")
    explanation = _(
        "The customer is mailed a link to choose a new password. First make sure who is asking, and that the "
        "mailbox and any authenticator app are theirs. The account stays frozen until you unfreeze it."
    )

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        containment.restore_login(account_id=self.account.id)
        return self.done(
            _("A link is being mailed to %(email)s.") % {"email": self.account.customer.user.email}
        )


class CheckForm(forms.Form):
    reason = forms.CharField(
        label=_("How it was verified"),
        max_length=200,
        help_text=_("Such as a call to the number that was on record before the change."),
    )


class RecordCheck(OnAccount):
    needs = "funding.change_withdrawal"
    template_name = "office/customer_check.html"
    form_class = CheckForm
    title = button = _("Record a check with the customer")
    explanation = _(
        "Only if the customer has confirmed each of these changes. Withdrawals then need not wait."
    )

    def panels(self) -> list[Panel]:
        return [*super().panels(), *recent_changes(self.account.id)]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"newest": waits.in_force(self.account.id).last()}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        shown = self.request.POST.get("up_to", "")
        up_to = int(shown) if shown.isdecimal() and len(shown) < 19 else 0
        waits.record_check(account_id=self.account.id, up_to=up_to, by=self.staff, **given)
        return self.done(str(_("The check is recorded, and withdrawals can be paid.")))
