"""A brokerage member's staff see only their member's customers. What cannot be narrowed is hidden."""

from datetime import date, timedelta
from typing import Any, TypeVar

from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import AnonymousUser
from django.db import transaction
from django.db.models import F, Model, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from accounts.controls.models import Agent, Broker
from accounts.controls.roles import BROKER, INTRODUCER, ROLES
from accounts.core import clock
from accounts.core.days import VIETNAM
from accounts.core.db.prepared import Parameter, prepared
from accounts.core.refusals import Reason, Refusal
from accounts.customers import reasons, services
from accounts.customers.models import Account
from accounts.introducers.models import Introducer
from accounts.introducers.services import credit_broker
from accounts.users.models import ACCOUNT_ID, User

NO_BROKER = Reason("no_broker", _("This login belongs to no brokerage member yet."))
CONTRACT_NOT_BEGUN = Reason(
    "no_broker_contract",
    _("Your contract with the member starts on {day:date}. No account can be opened yet (Art. 35.3)."),
    because="future",
)
CONTRACT_ENDED = Reason(
    "no_broker_contract",
    _("Your contract with the member ended on {day:date}, so no account can be opened (Art. 35.3)."),
    because="ended",
)
NOT_FOR_BROKERS = Reason(
    "not_for_brokers", _("Only the business member records an exchange id or opens its own account.")
)
OTHERS_CUSTOMER = Reason(
    reasons.DUPLICATE_CUSTOMER.code, _("This customer already has an account."), because="not_yours"
)

CONTRACT_WARNING = timedelta(days=30)

_OUTSIDER = Q(groups__name=INTRODUCER) | Q(introducer__kind=Introducer.Kind.OUTSIDER)

Row = TypeVar("Row", bound=Model)


def is_confined(user: User | AnonymousUser) -> bool:
    """Either half of the set-up is enough, so that forgetting the other shows less and never more."""
    if not user.is_staff:
        return False
    known = user.__dict__  # Kept for the request, as Django keeps permissions.
    if "is_confined" not in known:
        known["is_confined"] = bool(_marked_as_brokers(user.id or 0))
    return bool(known["is_confined"])


@prepared
def _marked_as_brokers(login_id: Parameter) -> QuerySet[User, tuple[int]]:
    return User.objects.filter(
        Q(agent__isnull=False) | Q(groups__name=BROKER) | _OUTSIDER, id=login_id
    ).values_list("id")


def is_outsider(user: User | AnonymousUser) -> bool:
    """An outside introducer's login is confined too, and holds no permission at all."""
    known, login = user.__dict__, User.objects.filter(_OUTSIDER, id=user.id or 0, agent=None)
    if "is_outsider" not in known:
        known["is_outsider"] = is_confined(user) and login.exists()
    return bool(known["is_outsider"])


def visible(rows: QuerySet[Row], user: User | AnonymousUser) -> QuerySet[Row]:
    if not is_confined(user):
        return rows
    colleagues = Agent.objects.filter(broker__agent__user=user.id).values("user")
    if issubclass(rows.model, Account):
        return rows.filter(opened_by__in=colleagues)
    if any(field.name == "account" and field.related_model is Account for field in rows.model._meta.fields):
        return rows.filter(account__opened_by__in=colleagues)
    return rows.none()


def open_account(*, application: services.Application, by: User) -> services.Opened:
    """As the customers' own service, within what a brokerage member may do and learn."""
    if is_confined(by):
        if (broker := Broker.objects.filter(agent__user=by).first()) is None:
            raise NO_BROKER()
        _require_contract(broker)
        if application.exchange_id or application.proprietary:
            raise NOT_FOR_BROKERS()
    try:
        with transaction.atomic():
            opened = services.open_account(application=application, by=by, is_password_seen=True)
            credit_broker(account_id=opened.account.id, opened_by=by)
        return opened
    except Refusal as refusal:
        number = refusal.numbers.get("account")
        if number and not visible(Account.objects.filter(number=number), by).exists():
            raise OTHERS_CUSTOMER() from None
        raise


def needing_a_contract() -> QuerySet[Broker]:
    """Those with no contract on record, and those whose contract ends, or has ended, within 30 days."""
    near = (_today() - CONTRACT_WARNING, _today() + CONTRACT_WARNING)
    return Broker.objects.filter(Q(contract_from=None) | Q(contract_until__range=near))


def _require_contract(broker: Broker) -> None:
    """One that was added before contracts were recorded has no dates, and goes on opening accounts."""
    if broker.contract_from and _today() < broker.contract_from:
        raise CONTRACT_NOT_BEGUN(day=broker.contract_from)
    if broker.contract_until and _today() > broker.contract_until:
        raise CONTRACT_ENDED(day=broker.contract_until)


def _today() -> date:
    return clock.now().astimezone(VIETNAM).date()


class Backend(ModelBackend):
    """Whatever else a brokerage member's login is given, it holds no more than the broker's role."""

    def get_all_permissions(self, user_obj: Any, obj: Any = None) -> set[str]:
        held = super().get_all_permissions(user_obj, obj)
        if not is_confined(user_obj):
            return held
        return set() if is_outsider(user_obj) else held & ROLES[BROKER].permissions

    def get_user(self, user_id: Any) -> User | None:
        """Every request of a browser asks."""
        return _active.first(user_id)


@prepared
def _active(user_id: Parameter) -> QuerySet[User]:
    users = User.objects.filter(id=user_id, is_active=True)
    return users.annotate(account_id=F(ACCOUNT_ID))  # type: ignore[no-redef]  # It fills the cached property.
