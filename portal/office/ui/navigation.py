"""The sidebar's sections, and the items that subjects put in them."""

from collections.abc import Callable
from typing import NamedTuple

from django.db.models import Model
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _


class Section(NamedTuple):
    title: object
    folded: bool = False


CUSTOMERS = Section(_("Customers"))
MONEY = Section(_("Money"))
TRADING = Section(_("Trading"))
RISK = Section(_("Risk"))
EXPIRY = Section(_("Expiry"), folded=True)
END_OF_DAY = Section(_("End of day"), folded=True)
EARNING = Section(_("Earning"), folded=True)
BOOKS = Section(_("Books"), folded=True)
OVERSIGHT = Section(_("Oversight"), folded=True)
RULEBOOK = Section(_("Rulebook"), folded=True)
STAFF = Section(_("Staff"), folded=True)
SECTIONS = [CUSTOMERS, MONEY, TRADING, RISK, EXPIRY, END_OF_DAY, EARNING, BOOKS, OVERSIGHT, RULEBOOK, STAFF]


class Page(NamedTuple):
    """A page that is not a model's list."""

    text: object
    url_name: str
    needs: str = ""
    shown: Callable[[HttpRequest], bool] = lambda request: True


class Item(NamedTuple):
    section: Section
    position: int
    """A section's items are shown in rising order of this."""
    target: type[Model] | Page
    icon: str
