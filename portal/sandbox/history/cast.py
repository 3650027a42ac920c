"""The invented people of the sandbox's history, with their fee plan, charge and introducers."""

from dataclasses import dataclass
from decimal import Decimal

from django.conf import settings
from django.contrib.auth.models import Group

from accounts.controls.roles import INTRODUCER
from accounts.core import clock
from accounts.core.days import book_date
from accounts.customers.models import Account, Customer
from accounts.introducers import services as introducers
from accounts.introducers.models import Introducer
from accounts.introducers.services import Details, Terms
from accounts.users.models import User
from portal.sandbox.customers import invent_customer
from portal.sandbox.passwords import sample_password
from trading.fees import charges, plans

OUTSIDER, COLLEAGUE = "Đỗ Giới Thiệu (mẫu)", "Vũ Kinh Doanh (mẫu)"
INTRODUCER_LOGIN = "introducer9"


@dataclass(frozen=True)
class Person:
    name: str
    first_day: int
    """Counted in trade dates from the start of the history."""
    products: tuple[str, ...]
    most_lots: int
    introducer: str = ""
    is_favoured: bool = False
    """It is on the fee plan, and pays for market data."""


PEOPLE = [
    Person("Lê Lịch Sử", 0, ("ZCE", "ZSE", "ZWA"), 3, OUTSIDER, is_favoured=True),
    Person("Phạm Quá Khứ", 0, ("ZSE", "ZME"), 4, OUTSIDER),
    Person("Hoàng Hư Cấu", 1, ("SIL", "MHG"), 3, COLLEAGUE, is_favoured=True),
    Person("Bùi Tưởng Tượng", 4, ("ZCE", "SBE"), 2),
    Person("Đặng Giả Định", 8, ("ZLE", "ZCE"), 3, COLLEAGUE),
    Person("Ngô Minh Họa", 13, ("SIL", "ZWA"), 2, OUTSIDER),
    Person("Dương Ví Dụ", 19, ("ZCE",), 2),
]
TRADER = PEOPLE[0]
"""The one with a login."""


def number_of(person: Person) -> str:
    return f"{settings.MEMBER_CODE}C{9_900_001 + PEOPLE.index(person)}"


def logins() -> list[dict[str, str]]:
    notes = {
        number_of(TRADER): ("customer", "a trader with some weeks of history"),
        INTRODUCER_LOGIN: ("introducer", "back office, an introducer's own view"),
    }
    return [
        {"role": role, "username": name, "password": sample_password(name), "note": note}
        for name, (role, note) in notes.items()
    ]


class Business:
    """What the member offers. Make it on the history's first day."""

    def __init__(self, by: User) -> None:
        self._by, today = by, book_date(clock.now())
        self._plan = plans.add_plan(
            name="Khách thân thiết (mẫu)", since=today, product="", fee=None, discount_percent=Decimal(20)
        )
        self._charge = charges.add_charge(name="Dữ liệu giá CME (mẫu)", amount=200_000, owed=160_000)
        login = User.objects.create_user(
            INTRODUCER_LOGIN, password=sample_password(INTRODUCER_LOGIN), is_staff=True
        )
        login.groups.add(Group.objects.get(name=INTRODUCER))
        bank = {"bank_name": "Sample Bank", "bank_account_number": "9999999999"}
        self.introducers = {
            name: introducers.add_introducer(
                kind=kind,
                details=Details(name=name, login_id=login_id, **bank),  # type: ignore[arg-type]
                terms=Terms(percent=Decimal(percent), tax_percent=Decimal(10)),
            )
            for name, kind, login_id, percent in (
                (OUTSIDER, Introducer.Kind.OUTSIDER, login.id, 30),
                (COLLEAGUE, Introducer.Kind.STAFF, None, 15),
            )
        }

    def open_account(self, person: Person, *, cash: int) -> Account:
        number, today = number_of(person), book_date(clock.now())
        account = invent_customer(
            kind=Customer.Kind.INDIVIDUAL,
            cash=cash,
            by=self._by,
            name=person.name,
            id_number=f"99900{number[-7:]}",
            number=number,
            password=sample_password(number),
            signs_in=person is TRADER,
        ).account
        if person.introducer:
            introducers.introduce(
                account_ids=[account.id], introducer_id=self.introducers[person.introducer].id
            )
        if person.is_favoured:
            plans.put_on_plan(account_ids=[account.id], plan_id=self._plan.id, since=today)
            charges.subscribe(account_ids=[account.id], charge_id=self._charge.id, since=today)
        return account
