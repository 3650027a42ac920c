"""Writing an announcement, and stopping one."""

from functools import cached_property
from typing import Any

from django import forms
from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.announcements.models import LONGEST_SUBJECT, LONGEST_TEXT, Announcement
from accounts.controls.proposals import digest
from accounts.core import wording
from portal.office import audit
from portal.office.ui import cells
from portal.office.ui.actions import Action
from portal.office.ui.forms import KeyedForm, ProductField
from portal.office.ui.tables import Column, Facts, Panel
from trading.outreach import services
from trading.outreach.selectors import audience

AUDIENCE = Column(
    _("to"),
    lambda row: _("Holders of %(product)s") % {"product": row.product} if row.product else _("All customers"),
)


def texts(announcement: Announcement | services.Draft) -> list[Panel]:
    shown = [
        Column(_("subject"), lambda row: cells.prose(row[0])),
        Column(_("text"), lambda row: cells.prose(row[1])),
    ]
    return [
        Facts(name, shown, [getattr(announcement, f"{part}_{code}") for part in ("subject", "text")])
        for code, name in settings.LANGUAGES
    ]


class SubjectField(forms.CharField):
    """One line, as it becomes the header of an e-mail."""

    def to_python(self, value: Any) -> str:
        return " ".join(str(super().to_python(value)).split())


class MessageField(forms.CharField):
    widget = forms.Textarea({"rows": 6})

    def to_python(self, value: Any) -> str:
        return str(super().to_python(value)).replace("\r\n", "\n")


class AnnouncementForm(KeyedForm):
    product = ProductField(label=_("To the holders of"), everything=_("All customers"))
    subject_vi = SubjectField(label=_("Subject in Vietnamese"), max_length=LONGEST_SUBJECT)
    text_vi = MessageField(label=_("Text in Vietnamese"), max_length=LONGEST_TEXT)
    subject_en = SubjectField(label=_("Subject in English"), max_length=LONGEST_SUBJECT)
    text_en = MessageField(label=_("Text in English"), max_length=LONGEST_TEXT)


class Announce(Action):
    """The first press shows a preview. The second sends it, unless it was edited in between."""

    needs = "announcements.add_announcement"
    template_name = "office/announce.html"
    form_class = AnnouncementForm
    title = _("Send an announcement")
    explanation = _(
        "Each customer gets it in their own language, on the screen and by e-mail. What has been sent cannot "
        "be taken back."
    )
    button: object = _("Preview")
    draft: services.Draft | None = None
    previewed = ""

    def panels(self) -> list[Panel]:
        if self.draft is None:
            return []
        count = Column(_("customers"), lambda row: wording.number(audience(row.product).count()))
        return [Facts(_("Preview"), [AUDIENCE, count], self.draft), *texts(self.draft)]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        key = given.pop("key")
        self.draft, self.previewed = services.Draft(**given), digest(given)
        self.button = _("Send now")
        if self.request.POST.get("previewed") != self.previewed:
            audit.act_of(self.request).is_recorded = True  # A preview changes nothing.
            return self.show([])
        announcement = services.announce(draft=self.draft, key=key, by=self.staff)
        return self.done(str(_("The announcement is being sent.")), self.page_of(announcement))

    def back(self) -> str:
        return self.list_of(Announcement)


class Stop(Action):
    needs = "announcements.add_announcement"
    title = button = _("Stop sending")
    explanation = _("Customers who have it already keep it. It cannot be started again.")
    style = "danger"

    @cached_property
    def announcement(self) -> Announcement:
        return get_object_or_404(Announcement, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return texts(self.announcement)

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.stop_announcement(announcement_id=self.announcement.id)
        return self.done(str(_("Sending stopped")))

    def back(self) -> str:
        return self.page_of(self.announcement)
