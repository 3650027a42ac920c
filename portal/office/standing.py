"""What an account's page shows of its standing."""

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.customers import statuses
from accounts.customers.models import Account, StandingChange
from portal.office import cells
from portal.office.pages import Link
from portal.office.tables import Column, Table, fields

_ACTS = [
    (_("Restrict"), "restrict", "do_not_disturb_on", statuses.CAN_RESTRICT),
    (_("Lift the restriction"), "lift_restriction", "lock_open", (Account.Status.RESTRICTED,)),
    (_("Freeze"), "freeze", "lock", statuses.CAN_FREEZE),
    (_("Unfreeze"), "unfreeze", "lock_open", (Account.Status.FROZEN,)),
    (_("Close the account"), "close_account", "person_off", statuses.CAN_CLOSE),
    (_("Reopen the account"), "reopen", "person_check", (Account.Status.CLOSED,)),
]
_CHANGE = [
    *fields(StandingChange, "time", "before", "after"),
    Column(_("reason"), lambda row: cells.prose(row.reason)),
    *fields(StandingChange, "by"),
]


def acts(account: Account) -> list[Link]:
    return [
        Link(text, reverse(f"admin:{name}", args=[account.id]), icon, "customers.change_account")
        for text, name, icon, statuses in _ACTS
        if account.status in statuses and (account.exchange_id or name != "restrict")
    ]


def history(account: Account) -> Table:
    changes = account.standing_changes.select_related("by").order_by("-id")
    return Table(_("Changes of status"), _CHANGE, list(changes))
