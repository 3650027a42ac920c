"""Opening an account, recording it on MXV's list, and staff's notes on it."""

from dataclasses import dataclass
from datetime import date

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.db import IntegrityError, connection, transaction

from accounts.core import clock
from accounts.customers import identity, reasons, validators
from accounts.customers.locking import announce, locked
from accounts.customers.models import Account, BankAccount, Customer, Note
from accounts.users.logins import new_password
from accounts.users.models import User


@dataclass(frozen=True, kw_only=True)
class Application:
    kind: str
    name: str
    id_kind: str
    id_number: str
    email: str
    bank_name: str
    bank_account_number: str
    date_of_birth: date | None = None
    phone: str = ""
    address: str = ""
    representative: str = ""
    language: str = settings.LANGUAGE_CODE
    exchange_id: str = ""
    proprietary: bool = False
    """The member's own account (Art. 35.2), which takes its error trades."""
    moved_in: bool = False
    number: str = ""
    """An imported customer's existing account number."""


@dataclass(frozen=True)
class Opened:
    account: Account
    password: str
    """The customer's first password. Only its hash is kept."""


def open_account(
    *,
    application: Application,
    by: User,
    password: str = "",
    password_hash: str = "",
    is_password_seen: bool = False,
) -> Opened:
    """Open an account and its login, whose username is the account number.

    The account can trade once it has an exchange id. `password_hash` is for an applicant, who has already
    chosen a password. One that staff will see must be changed at the first sign-in to a page.
    """
    id_number = _checked_identity(application)
    password = "" if password_hash else password or new_password()
    user = User(username=f"opening-{id_number}", email=application.email, language=application.language)
    user.password, user.must_change_password = password_hash or make_password(password), is_password_seen
    try:
        with transaction.atomic():
            identity.refuse_duplicate(id_number)
            account = _create(application, id_number, user, by)
    except IntegrityError:
        identity.refuse_duplicate(id_number)  # A racing request won, and the database refused this one.
        raise
    return Opened(account, password)


def register(*, account_id: int, exchange_id: str) -> Account:
    """Record that the account is on MXV's list (Art. 37.3)."""
    with locked(account_id) as account:
        if account.exchange_id:
            raise reasons.ALREADY_REGISTERED(exchange_id=account.exchange_id)
        announce(account, "account")
        _register(account, exchange_id)
    return account


def add_note(*, account_id: int, text: str, by: User) -> Note:
    return Note.objects.create(account_id=account_id, text=text, time=clock.now(), by=by)


def _checked_identity(application: Application) -> str:
    if application.kind == Customer.Kind.INDIVIDUAL and application.proprietary:
        raise reasons.NOT_AN_ORGANIZATION()
    return identity.checked(
        kind=application.kind,
        id_kind=application.id_kind,
        typed=application.id_number,
        born=application.date_of_birth,
    )


def _create(application: Application, id_number: str, user: User, by: User) -> Account:
    user.save()
    customer = Customer.objects.create(
        user=user,
        kind=application.kind,
        name=" ".join(application.name.split()),
        id_kind=application.id_kind,
        id_number=id_number,
        date_of_birth=application.date_of_birth,
        phone=application.phone,
        address=application.address,
        representative=application.representative,
    )
    BankAccount.objects.create(
        customer=customer, bank_name=application.bank_name, number=application.bank_account_number
    )
    user.username = number = application.number or _new_number(customer.id, application.proprietary)
    user.save(update_fields=["username"])
    account = Account.objects.create(
        customer=customer,
        number=number,
        status=Account.Status.PENDING,
        opened_at=clock.now(),
        opened_by=by,
        moved_in=application.moved_in,
    )
    if exchange_id := application.exchange_id or (number if settings.FIX_ACCOUNT_IS_NUMBER else ""):
        _register(account, exchange_id)
    return account


def _new_number(serial: int, proprietary: bool) -> str:
    """The next account number that no imported customer has. A sequence keeps racing requests apart."""
    prefix = f"{settings.MEMBER_CODE}{'P' if proprietary else 'C'}"
    while Account.objects.filter(number=f"{prefix}{serial:07d}").exists():
        with connection.cursor() as cursor:
            cursor.execute("SELECT nextval(pg_get_serial_sequence(%s, 'id'))", [Customer._meta.db_table])
            [serial] = cursor.fetchone()
    return f"{prefix}{serial:07d}"


def _register(account: Account, exchange_id: str) -> None:
    validators.exchange_id(exchange_id)
    account.exchange_id = exchange_id
    if account.status == Account.Status.PENDING:
        account.status = Account.Status.ACTIVE
    try:
        with transaction.atomic():
            account.save(update_fields=["exchange_id", "status"])
    except IntegrityError as error:
        raise reasons.EXCHANGE_ID_TAKEN(exchange_id=exchange_id) from error
