"""Warnings of margins and fees that are unconfirmed, old or low."""

from typing import NamedTuple

from django.conf import settings
from django.http import HttpRequest
from django.utils.html import format_html_join
from django.utils.translation import gettext as _

from accounts.controls import brokers
from accounts.core import wording
from portal.office.ui import cells
from trading.catalogue.review import LEAST_PERCENT, OLD, Review, reviews

NAMED = 8


class Note(NamedTuple):
    text: str
    products: int
    codes: str


def of(request: HttpRequest) -> list[Note]:
    """For the first page of those who can act on them."""
    if not request.user.has_perm("markets.add_decision") or brokers.is_confined(request.user):
        return []
    traded = [row for row in reviews() if row.is_traded]
    unconfirmed = [row for row in traded if not row.is_confirmed]
    groups = {
        _("No position can be opened until the shipped margin and fee are confirmed"): [
            row for row in unconfirmed if _is_blocked(row)
        ],
        _("Trading on a shipped margin or fee that nobody has confirmed"): [
            row for row in unconfirmed if not _is_blocked(row)
        ],
        _("Margin not set or confirmed for over %(days)d days") % {"days": OLD.days}: [
            row for row in traded if row.is_old and not _is_blocked(row)
        ],
        _("Margin under %(least)d%% of the contract's value") % {"least": LEAST_PERCENT}: sorted(
            (row for row in traded if row.is_low), key=lambda row: row.percent or 0
        ),
    }
    return [Note(text, len(rows), _named(rows)) for text, rows in groups.items() if rows]


def badges(row: Review) -> str:
    found = []
    if not row.is_traded:
        found.append((_("Not traded"), ""))
    elif not row.is_confirmed:
        found.append((_("Unconfirmed"), "bad" if _is_blocked(row) else "warn"))
    elif row.is_old:
        found.append((_("From %(day)s") % {"day": wording.day(row.since)}, "warn"))
    else:
        found.append((_("Confirmed"), "good"))
    if row.percent is not None:
        share = _("%(percent)s%% of value") % {"percent": wording.number(row.percent)}
        found.append((share, "bad" if row.is_low else ""))
    return format_html_join(" ", "{}", ([cells.badge(*each)] for each in found))


def _is_blocked(row: Review) -> bool:
    return not (row.may_open or settings.SANDBOX)


def _named(rows: list[Review]) -> str:
    return ", ".join(row.product.code for row in rows[:NAMED]) + (", …" if len(rows) > NAMED else "")
