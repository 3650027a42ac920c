"""Sending a trial alarm."""

from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from portal.alarms import selectors, services
from portal.alarms.models import Message
from portal.office.ui.actions import Action
from portal.office.ui.tables import Column, Panel, Table

_RECIPIENT = [
    Column(_("channel"), lambda each: Message.Channel(each.channel).label),
    Column(_("address"), lambda each: each.address),
]


class SendTrial(Action):
    needs = "alarms.add_alarm"
    title = button = _("Send a trial alarm")
    explanation = _(
        "These are alarmed when a forced close is blocked, a price is held or a break opens. "
        "The trial takes the same way, and says that it is one."
    )

    def panels(self) -> list[Panel]:
        nobody = services.NOBODY_TO_ALARM().detail
        return [Table(_("Who is alarmed"), _RECIPIENT, selectors.recipients(), empty=nobody)]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.raise_trial(asked_by=self.staff.username)
        return self.done(str(_("The trial alarm goes within a minute. This list shows whether it was sent.")))

    def back(self) -> str:
        return self.list_of(Message)
