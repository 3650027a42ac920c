"""Changes to staff's logins and roles. A superuser asks, and a second person approves once there is one.

Everything by which one person could become two comes this way: a new login, roles, permissions, a group's
permissions, and a colleague's e-mail address, password or second factor. Only disabling a login does not.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import Group, Permission
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Model, Q
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row
from accounts.controls.models import Agent, Broker, Proposal
from accounts.controls.procedures import Procedure
from accounts.controls.roles import BROKER
from accounts.core import encryption
from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.core.refusals import Reason
from accounts.users import devices, factors, reasons
from accounts.users.models import User

NOT_A_SUPERUSER = Reason("not_a_superuser", _("Only an active superuser can ask for this."))
OUT_OF_DATE = Reason("out_of_date", _("This can no longer be done: {cause}"))
OWN_LOGIN = Reason("own_login", _("You cannot disable your own login."))

_SETS: dict[str, Any] = {"groups": Group, "user_permissions": Permission, "permissions": Permission}

# Each of these returns the proposal, or None if there is no second person and it is done.


def add_login(*, password: str, values: dict[str, Any], by: User) -> Proposal | None:
    """`values` are the login's fields, with ids for its groups and permissions."""
    return _ask("add", proposals.digest(values["username"])[:32], by, values=values, hash=_sealed(password))


def change_login(*, login_id: int, values: dict[str, Any], by: User) -> Proposal | None:
    return _ask("change", login_id, by, login=login_id, values=values)


def set_password(*, login_id: int, password: str, by: User) -> Proposal | None:
    return _ask("password", login_id, by, login=login_id, hash=_sealed(password))


def reset_factor(*, login_id: int, by: User) -> Proposal | None:
    if login_id == by.id:
        raise reasons.OWN_FACTOR()
    return _ask("factor", login_id, by, login=login_id)


def change_group(*, group_id: int, values: dict[str, Any], by: User) -> Proposal | None:
    return _ask("group", group_id, by, group=group_id, values=values)


def add_agent(*, login_id: int, broker_id: int, by: User) -> Proposal | None:
    return _ask("agent", login_id, by, login=login_id, broker=broker_id)


def disable(*, login_id: int, by: User) -> None:
    """At once: a stolen login cannot wait for a second person."""
    if login_id == by.id:
        raise OWN_LOGIN()
    User.objects.filter(id=login_id, customer=None).update(is_active=False)


def has_second_person(user: User) -> bool:
    """Disabled logins count, or a superuser could disable the others and then act alone."""
    approves = Permission.objects.filter(content_type__app_label="controls", codename="change_proposal")
    holds_it = Q(is_superuser=True) | Q(user_permissions__in=approves) | Q(groups__permissions__in=approves)
    return User.objects.filter(holds_it, is_staff=True).exclude(id=user.id).exists()


def _ask(step: str, subject: object, by: User, **terms: Any) -> Proposal | None:
    draft = proposals.draft(Proposal.Kind.STAFF, f"{step} {subject}", by, terms={"step": step, **terms})
    with _lock(draft):
        if has_second_person(by):
            return proposals.propose(draft)
        _carry_out(draft, by)
    return None


def _sealed(password: str) -> str:
    """A proposal is kept for ever, so even the hash is encrypted."""
    return encryption.encrypt(make_password(password).encode()).decode()


@contextmanager
def _lock(it: Proposal) -> Iterator[None]:
    with transaction.atomic():
        lock_for_transaction("staff logins", busy=proposals.PROPOSAL_BUSY)
        yield


def _carry_out(it: Proposal, by: User) -> None:
    if not User.objects.filter(id=it.proposed_by_id, is_active=True, is_superuser=True).exists():
        raise NOT_A_SUPERUSER()
    if (row := _subject(it)) is None:
        raise OUT_OF_DATE(cause=gettext("Not found."))
    try:
        _STEPS[it.terms["step"]][1](row, it)
    except ValidationError as error:
        raise OUT_OF_DATE(cause=" ".join(error.messages)) from None


def _subject(it: Proposal) -> Model | None:
    if "group" in it.terms:
        return Group.objects.filter(id=it.terms["group"]).first()
    if "login" in it.terms:
        return User.objects.filter(id=it.terms["login"], customer=None).first()
    return User()


def _save(row: Any, it: Proposal) -> None:
    values = it.terms.get("values", {})
    plain = {name: value for name, value in values.items() if name not in _SETS}
    if isinstance(row, User):
        plain["is_staff"] = True
    if sealed := it.terms.get("hash"):
        plain |= {"password": encryption.decrypt(sealed.encode()).decode(), "must_change_password": True}
    for name, value in plain.items():
        setattr(row, name, value)
    row.validate_unique()
    row.save(update_fields=plain if row.pk else None)
    for name in values.keys() & _SETS.keys():
        getattr(row, name).set(_SETS[name].objects.filter(id__in=values[name]))


def _set_password(login: User, it: Proposal) -> None:
    _save(login, it)
    devices.revoke_all(user=login)


def _add_agent(login: User, it: Proposal) -> None:
    agent = Agent(user=login, broker_id=it.terms["broker"])
    agent.full_clean()
    agent.save()
    login.groups.add(Group.objects.get(name=BROKER))


def _rows(it: Proposal) -> Iterator[Row]:
    row = _subject(it)
    yield Row(str(_STEPS[it.terms["step"]][0]), str(row or "") or it.terms.get("values", {}).get("username"))
    if "broker" in it.terms:
        yield Row(gettext("Brokerage member"), str(Broker.objects.get(id=it.terms["broker"])))
    if row is None:
        return
    for name, value in it.terms.get("values", {}).items():
        label = capfirst(str(getattr(row._meta.get_field(name), "verbose_name", name)))
        if name in _SETS:
            now = set(getattr(row, name).all()) if row.pk else set()
            wanted = set(_SETS[name].objects.filter(id__in=value))
            for verb, members in ((gettext("Added"), wanted - now), (gettext("Removed"), now - wanted)):
                if members:
                    yield Row(f"{label} · {verb}", ", ".join(sorted(map(_name, members))))
        elif row.pk:
            is_large = name == "is_superuser" and value
            yield Row(
                label, _spell(value), _spell(getattr(row, name)), gettext("On record"), is_large=is_large
            )
        elif value and name != "username":
            yield Row(label, _spell(value), is_large=name == "is_superuser")


def _name(member: Group | Permission) -> str:
    return member.name if isinstance(member, Group) else f"{member.content_type.app_label}.{member.codename}"


def _spell(value: str | bool) -> str:
    return value if isinstance(value, str) else gettext("Yes") if value else gettext("No")


_STEPS: dict[str, tuple[object, Callable[[Any, Proposal], None]]] = {
    "add": (_("New staff login"), _save),
    "change": (_("Change to the login"), _save),
    "password": (_("New password for"), _set_password),
    "factor": (_("Reset two-step verification"), lambda row, it: factors.reset(user=row, by=it.proposed_by)),
    "group": (_("Change to the group"), _save),
    "agent": (_("New login of a brokerage member"), _add_agent),
}

PROCEDURE = Procedure(permission="controls.change_proposal", carry_out=_carry_out, rows=_rows, lock=_lock)
