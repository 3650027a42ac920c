"""Introducers, their customers and their pay change only when a second person approves."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from datetime import date
from decimal import Decimal

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.controls import account_lists, brokers, proposals
from accounts.controls.comparisons import Row
from accounts.controls.models import Broker, Proposal
from accounts.controls.procedures import Procedure
from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.refusals import Reason
from accounts.introducers import selectors, services
from accounts.introducers.models import Introducer, Introduction, Share
from accounts.introducers.services import Details, Terms
from accounts.users.models import User
from trading.earning import commissions
from trading.earning.models import Commission

Kind = Proposal.Kind

USUAL_MOST_PERCENT = Decimal(50)

OWN_COMMISSION = Reason(
    "own_commission", gettext_lazy("This is about your own commission, so somebody else must approve it.")
)
WRONG_LOGIN = Reason(
    "wrong_login",
    gettext_lazy(
        "An outside introducer's login must have the role introducer, and a member of staff's must not. "
        "A brokerage member uses the logins that it has."
    ),
)
PAYEE_CHANGED = Reason(
    "payee_changed", gettext_lazy("The introducer's bank account has changed since this was proposed.")
)


def draft_introducer(
    *, kind: str, broker_id: int | None, details: Details, terms: Terms, by: User
) -> Proposal:
    given = {"kind": kind, "broker_id": broker_id, "details": asdict(details), "terms": asdict(terms)}
    return proposals.draft(Kind.INTRODUCER, proposals.digest(kind, details.name), by, terms=given)


def draft_change(
    *, introducer_id: int, details: Details, terms: Terms, month: date, reason: str, by: User
) -> Proposal:
    given = {
        "introducer_id": introducer_id,
        "month": month,
        "details": asdict(details),
        "terms": asdict(terms),
    }
    return proposals.draft(Kind.INTRODUCER, introducer_id, by, reason=reason, terms=given)


def draft_introduction(
    *, account_ids: Sequence[int], introducer_id: int | None, reason: str, by: User
) -> Proposal:
    return account_lists.draft(
        Kind.INTRODUCTION, account_ids, reason=reason, by=by, introducer_id=introducer_id
    )


def draft_payment(*, commission_id: int, bank_reference: str, by: User) -> Proposal:
    statement = Commission.objects.select_related("introducer").get(id=commission_id)
    return proposals.draft(
        Kind.COMMISSION_PAYMENT,
        commission_id,
        by,
        amount=statement.payable,
        bank_name=statement.introducer.bank_name,
        bank_account_number=statement.introducer.bank_account_number,
        terms={"commission_id": commission_id, "bank_reference": bank_reference},
    )


def _introducer_of(it: Proposal) -> Introducer | None:
    return Introducer.objects.filter(id=it.terms.get("introducer_id") or 0).first()


def _refuse_own(it: Proposal, by: User, *login_ids: int | None) -> None:
    if by.id != it.proposed_by_id and by.id in login_ids:
        raise OWN_COMMISSION()


def _save_introducer(it: Proposal, by: User) -> None:
    known, details = _introducer_of(it), Details(**it.terms["details"])
    _refuse_own(it, by, details.login_id, known.login_id if known else None)
    if details.login_id:
        _check_login(User.objects.get(id=details.login_id), known.kind if known else it.terms["kind"])
    given = it.terms | {"details": details, "terms": Terms(**it.terms["terms"])}
    (services.change_introducer if known else services.add_introducer)(**given)


def _check_login(login: User, kind: str) -> None:
    fits = {
        Introducer.Kind.STAFF.value: login.is_staff and not brokers.is_confined(login),
        Introducer.Kind.OUTSIDER.value: brokers.is_outsider(login),
    }
    if not fits.get(kind):
        raise WRONG_LOGIN()


def _introduce(it: Proposal, by: User) -> None:
    if introducer := _introducer_of(it):
        _refuse_own(it, by, introducer.login_id)
    services.introduce(**it.terms)


def _pay(it: Proposal, by: User) -> None:
    payee = Introducer.objects.get(commissions=it.terms["commission_id"])
    _refuse_own(it, by, payee.login_id)
    if (payee.bank_name, payee.bank_account_number) != (it.bank_name, it.bank_account_number):
        raise PAYEE_CHANGED()
    commissions.record_payment(**it.terms, by=by)


def _introducer_rows(it: Proposal) -> Iterator[Row]:
    known, share = _introducer_of(it), None
    if known:
        month = services.first_month_of_terms(it.terms["month"])
        share = selectors.share_in(introducer_id=known.id, month=month)
        yield Row(_("Introducer"), known.name)
        yield Row(_("In force from"), month)
    else:
        yield Row(_("Kind"), str(Introducer.Kind(it.terms["kind"]).label))
        for broker in Broker.objects.filter(id=it.terms["broker_id"] or 0):
            yield Row(_("Brokerage member"), str(broker))
    for name, value in it.terms["details"].items():
        label, proposed = _label(Introducer, name), _spell(name, value)
        if known and value != getattr(known, name):
            current = _spell(name, getattr(known, name))
            yield Row(label, proposed, current, _("On record"), is_large=name == "bank_account_number")
        elif value and not known:
            yield Row(label, proposed)
    for name, value in it.terms["terms"].items():
        is_large = name == "percent" and value > USUAL_MOST_PERCENT
        source = _("On record") if share else ""
        yield Row(_label(Share, name), value, getattr(share, name, None), source, is_large=is_large)


def _label(model: type[Introducer | Share], name: str) -> str:
    return str(capfirst(getattr(model._meta.get_field(name), "verbose_name", name)))


def _spell(name: str, value: object) -> str:
    if name == "is_active":
        return _("Yes") if value else _("No")
    return str(User.objects.get(id=str(value)) if value and name == "login_id" else value or "")


def _introduction_rows(it: Proposal) -> Iterator[Row]:
    today, introducer, nobody = book_date(clock.now()), _introducer_of(it), _("No introducer")
    introductions = Introduction.objects.filter(account__in=it.terms["account_ids"]).on(today)
    names = dict(introductions.values_list("account", "introducer__name"))
    yield Row(_("In force from"), today)
    yield from account_lists.rows(
        it, str(introducer or nobody), lambda account: names.get(account.id, nobody)
    )


def _payment_rows(it: Proposal) -> Iterator[Row]:
    statement = Commission.objects.get(id=it.terms["commission_id"])
    yield Row(_("Commission statement"), str(statement))
    yield Row(_("Commission"), statement.amount, unit="VND")
    yield Row(_("Tax withheld"), statement.tax, unit="VND")
    yield Row(_("Bank reference"), it.terms["bank_reference"])


INTRODUCER = Procedure(
    permission="introducers.change_introducer", carry_out=_save_introducer, rows=_introducer_rows
)
INTRODUCTION = Procedure(
    permission="introducers.change_introducer", carry_out=_introduce, rows=_introduction_rows
)
COMMISSION_PAYMENT = Procedure(permission="earning.add_commissionpayment", carry_out=_pay, rows=_payment_rows)
