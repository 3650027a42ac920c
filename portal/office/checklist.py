"""The steps from a new installation to going live. Each is read from the installation's real state."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from django.conf import settings
from django.db.models import Q
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.agreements import selectors as agreements
from accounts.agreements.models import Agreement
from accounts.controls import brokers
from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.redis import presence
from accounts.customers.models import Account
from accounts.funding.models import Deposit
from accounts.member.selectors import profile
from accounts.notices.models import Delivery
from accounts.users.models import User
from portal.alarms.models import Message
from trading.markets.models import Decision, LastQuote
from trading.markets.selectors import rulebook
from trading.orders.models import Fill

_ADMINISTRATOR, _RISK = "member.change_profile", "markets.add_decision"


@dataclass(frozen=True)
class Step:
    text: object
    advice: object
    needs: str
    """The permission of those whose work it is."""
    is_done: Callable[[], bool]
    page: str = ""
    """The name of the page where it is done. Other steps are the operator's, outside the back office."""
    is_for_sandbox: bool = True

    @property
    def url(self) -> str:
        return reverse(f"admin:{self.page}") if self.page else ""


class Checklist(NamedTuple):
    done: list[Step]
    left: list[Step]
    is_live: bool

    @property
    def total(self) -> int:
        return len(self.done) + len(self.left)


def _has_two_administrators() -> bool:
    staff = User.objects.filter(Q(is_superuser=True) | Q(groups__name="administrator"), is_active=True)
    return staff.distinct().count() > 1


def _figures_are_confirmed() -> bool:
    rules, day = rulebook(), book_date(clock.now())
    return all(rules.is_confirmed(each, day) for each in rules.products.values() if each.is_traded(day))


def _has_traded() -> bool:
    return Fill.objects.exists()


STEPS = [
    Step(
        _("Have a second administrator"),
        _("Most steps need a second person's approval."),
        _ADMINISTRATOR,
        _has_two_administrators,
        "users_user_changelist",
    ),
    Step(
        _("Enter the member's details"),
        _("Its name, logo and colour, and how customers reach it."),
        _ADMINISTRATOR,
        lambda: bool(profile().contacts),
        "member_profile",
    ),
    Step(
        _("Publish the contract and the privacy notice"),
        _("In the member's own words. Every customer accepts them."),
        "agreements.add_agreement",
        lambda: agreements.in_force().count() == len(Agreement.Kind),
        "agreements_agreement_changelist",
    ),
    Step(
        _("Confirm margins and fees"),
        _("Of every product on offer. Switch the others off under Listings."),
        _RISK,
        _figures_are_confirmed,
        "confirm_figures",
    ),
    Step(
        _("Enter MXV's exchange rates"),
        _("The shipped rates are those of May 2025."),
        _RISK,
        lambda: Decision.objects.filter(table="rates", confirmed_at__isnull=False).exists(),
        "markets_currencyrate_changelist",
    ),
    Step(
        _("Serve the portal over HTTPS"),
        _("The operator sets PORTAL_URL to an https address."),
        _ADMINISTRATOR,
        lambda: settings.PUBLIC_URL.startswith("https://"),
        is_for_sandbox=False,
    ),
    Step(
        _("Connect to the exchange, and receive prices"),
        _("The operator can try both with “portal check-link”."),
        _ADMINISTRATOR,
        lambda: _has_traded() or (presence.is_up(presence.LINK) and LastQuote.objects.exists()),
    ),
    Step(
        _("Receive a trial alarm"),
        _("Alarms wake staff when a forced close is blocked or a price is held."),
        "alarms.add_alarm",
        lambda: Message.objects.filter(sent_at__isnull=False).exists(),
        "trial_alarm",
    ),
    Step(
        _("Open the first account"),
        _("It trades once its id at the exchange is recorded."),
        "customers.add_account",
        lambda: Account.objects.filter(status=Account.Status.ACTIVE).exists(),
        "open",
    ),
    Step(
        _("Credit the first deposit"),
        _("By hand, or from the bank's statement."),
        "funding.add_deposit",
        lambda: Deposit.objects.exists(),
        "deposit",
    ),
    Step(
        _("See a notice go out by e-mail"),
        _("Margin calls go the same way. A deposit sends one."),
        _ADMINISTRATOR,
        lambda: Delivery.objects.filter(channel=Delivery.Channel.EMAIL, sent_at__isnull=False).exists(),
        "notices_delivery_changelist",
    ),
    Step(
        _("Make a first trade"),
        _("One lot, opened and closed, tries the whole way."),
        _ADMINISTRATOR,
        _has_traded,
    ),
]


def of(request: HttpRequest) -> Checklist | None:
    """The steps that are this person's work, while any of them is left."""
    if brokers.is_confined(request.user):
        return None
    done, left = list[Step](), list[Step]()
    for step in STEPS:
        if request.user.has_perm(step.needs) and (step.is_for_sandbox or not settings.SANDBOX):
            (done if step.is_done() else left).append(step)
    return Checklist(done, left, _has_traded()) if left else None
