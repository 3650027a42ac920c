"""Erasing a person's data on request, but for what the member must keep. Two people must agree."""

from collections.abc import Iterator

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row
from accounts.controls.models import Proposal, WithdrawalWait
from accounts.controls.procedures import Procedure
from accounts.core.refusals import Reason
from accounts.customers.models import Account, Customer
from accounts.onboarding import erasing
from accounts.onboarding.models import Application
from accounts.preferences.models import Preference
from accounts.users.models import PushChoice, User
from trading.alerts.models import Alert, Watch
from trading.privacy import services
from trading.privacy.models import DataRequest

NOT_AN_ERASURE = Reason(
    "not_erasable",
    _("This request does not ask to erase an account's or an application's data."),
    because="kind",
)
NOT_DECLINED = Reason(
    "not_erasable",
    _("Only a declined application can be erased. Decline it first or, if approved, name its account."),
    because="application",
)
PLAN_CHANGED = Reason(
    "not_erasable",
    _("The account was closed or reopened after this was proposed. Propose it again."),
    because="status",
)

_PLANS = {
    "application": (
        _("The applicant's details, documents, messages and acceptances."),
        _("That an application was declined and when, this request, and the audit trail."),
    ),
    "open": (
        _(
            "The watchlist, price alerts, chart drawings and screen settings. More can be erased once the "
            "account is closed."
        ),
        _("All that running the account needs, and the records of its contract, orders, trades and money."),
    ),
    "closed": (
        _(
            "The e-mail address, phone, postal address, watchlist, price alerts, chart drawings and screen "
            "settings. The login is disabled."
        ),
        _(
            "The identity and its documents, the bank account, the records of the contract, orders, trades "
            "and money, messages sent, staff notes and calls, past changes of details, this request, and the "
            "audit trail."
        ),
    ),
}
"""What is erased, and what is kept."""


def plan(request: DataRequest) -> tuple[str, str]:
    erased, kept = _PLANS[_case(request)]
    return str(erased), str(kept)


def propose(*, request_id: int, answer: str, by: User) -> Proposal:
    request = DataRequest.objects.get(id=request_id)
    terms = {"answer": answer, "case": _case(request)}
    return proposals.submit(Proposal.Kind.ERASURE, request.id, by, account_id=request.account_id, terms=terms)


def _case(request: DataRequest) -> str:
    if request.account is None:
        return "application"
    return "closed" if request.account.status == Account.Status.CLOSED else "open"


def _erase(proposal: Proposal, by: User) -> None:
    with services.unanswered(int(proposal.subject)) as (request, account):
        _check(request, proposal.terms["case"])
        services.close(
            request, account, status=DataRequest.Status.DONE, answer=proposal.terms["answer"], by=by
        )
    # The answer has now been addressed, so the address can go. The approval's transaction holds the lock.
    if request.application_id:
        erasing.everything(application_id=request.application_id, by=by)
    if account:
        Watch.objects.filter(account=account).delete()
        Alert.objects.filter(account=account).delete()
        Preference.objects.filter(account=account).delete()
        PushChoice.objects.filter(user=account.customer.user_id).delete()
        if account.status == Account.Status.CLOSED:
            _erase_contacts(account)


def _check(request: DataRequest, proposed_case: str) -> None:
    if not request.needs_erasing:
        raise NOT_AN_ERASURE()
    if request.application and request.application.status != Application.Status.DECLINED:
        raise NOT_DECLINED()
    if _case(request) != proposed_case:
        raise PLAN_CHANGED()


def _erase_contacts(account: Account) -> None:
    user = account.customer.user
    user.email, user.is_active = "", False
    user.set_unusable_password()
    user.save(update_fields=["email", "is_active", "password"])
    Customer.objects.filter(id=account.customer_id).update(phone="", address="")
    Application.objects.filter(account=account).update(email="", phone="", address="")
    WithdrawalWait.objects.filter(account=account).update(old_email="", old_phone="")
    account.contact_codes.all().delete()


def _rows(proposal: Proposal) -> Iterator[Row]:
    request = DataRequest.objects.get(id=proposal.subject)
    erased, kept = _PLANS[proposal.terms["case"]]
    yield Row(gettext("Request"), str(request))
    if request.application_id:
        yield Row(gettext("Application"), f"#{request.application_id}")
    yield Row(gettext("Erased"), str(erased), is_remark=True)
    yield Row(gettext("Kept"), str(kept), is_remark=True)
    yield Row(gettext("Answer"), proposal.terms["answer"], is_remark=True)


PROCEDURE = Procedure(
    permission="privacy.change_datarequest",
    carry_out=_erase,
    rows=_rows,
    lock=lambda proposal: services.holding(proposal.account_id),
)
