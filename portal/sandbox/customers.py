"""Invented customers, opened and funded through the real services."""

import secrets
from datetime import date

from django.contrib.auth.hashers import make_password

from accounts.customers.models import Customer
from accounts.customers.services import Application, Opened, open_account
from accounts.funding.deposits import confirm_deposit
from accounts.users.models import User


def invent_customer(
    *,
    kind: str,
    cash: int,
    by: User,
    name: str = "",
    id_number: str = "",
    password: str = "",
    language: str = "vi",
    proprietary: bool = False,
    number: str = "",
    signs_in: bool = True,
) -> Opened:
    individual = kind == Customer.Kind.INDIVIDUAL
    # No province has the code 999, so none of these can be a real person's number.
    id_number = id_number or f"999{secrets.randbelow(10**10):010d}"[: 12 if individual else 13]
    application = Application(
        kind=kind,
        name=name or f"Khách Thử {id_number[-4:]}",
        id_kind=Customer.IdKind.CITIZEN_ID if individual else Customer.IdKind.BUSINESS_REGISTRATION,
        id_number=id_number,
        date_of_birth=date(1970, 1, 1) if individual else None,
        email=f"{id_number}@example.invalid",
        language=language,
        proprietary=proprietary,
        number=number,
        bank_name="Sample Bank",
        bank_account_number=id_number,
    )
    unusable = "" if signs_in else make_password(None)
    opened = open_account(application=application, by=by, password=password, password_hash=unusable)
    if cash:
        confirm_deposit(
            account_id=opened.account.id, amount=cash, bank_reference=f"SANDBOX{id_number}", by=by
        )
    return opened
