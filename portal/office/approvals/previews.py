"""The two steps of an import: sending a file, and confirming its preview."""

from functools import cached_property
from typing import Any

from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.controls import uploads
from accounts.controls.comparisons import Row
from accounts.controls.models import Upload
from accounts.controls.tally import Tally
from accounts.core.money import spell
from accounts.core.refusals import Reason, Refusal
from accounts.core.sheets import numerals
from portal.office.approvals.actions import ProposingFigures
from portal.office.ui.actions import Action
from portal.office.ui.tables import Panel

NOT_READY = Reason("not_ready", gettext_lazy("Nothing was done."))


class Previewing(ProposingFigures):
    """Shows what a file would do. Where a number can be read in two ways, it asks which is meant."""

    template_name = "office/file_preview.html"

    def tallies(self) -> list[Tally]:
        """Reads the file, and so may raise a refusal."""
        raise NotImplementedError

    def confirm(self) -> HttpResponse:
        raise NotImplementedError

    def objection(self) -> str:
        """Why the file, though it was read, cannot be confirmed."""
        return ""

    def details(self) -> list[Panel]:
        return []

    @property
    def decimal_mark(self) -> str:
        mark = self.request.GET.get("decimal_mark", "")
        return mark if mark in (".", ",") else ""

    @cached_property
    def refusal(self) -> Refusal | None:
        try:
            self.tallies()
        except Refusal as refusal:
            return refusal
        return None

    @cached_property
    def ambiguous_number(self) -> str | None:
        tallies = [] if self.refusal or self.decimal_mark else self.tallies()
        return next((each.ambiguous_number for each in tallies if each.ambiguous_number), None)

    @cached_property
    def obstacle(self) -> str:
        if self.ambiguous_number:
            asking = _("“%(number)s” can be read in two ways. Choose one, for every such number in the file.")
            return asking % {"number": self.ambiguous_number}
        return self.refusal.detail if self.refusal else self.objection()

    @property
    def readings(self) -> list[tuple[str, str]]:
        """The text and address of each answer."""
        found = numerals.readings(numerals.split_unit(self.ambiguous_number or "")[0])
        texts = (_("With decimals: %(number)s"), _("A whole number: %(number)s"))
        marks = sorted(found, key=lambda mark: abs(found[mark]))
        return [
            (text % {"number": spell(found[mark])}, f"?{urlencode({'decimal_mark': mark})}")
            for text, mark in zip(texts, marks, strict=False)
        ]

    def panels(self) -> list[Panel]:
        return [] if self.refusal else self.details()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.rows = [] if self.refusal else self.preview_rows()
        return super().get_context_data(**kwargs)

    def preview_rows(self) -> list[Row]:
        raise NotImplementedError

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        if self.obstacle:
            raise NOT_READY()
        return self.confirm()


class PreviewingUpload(Previewing):
    purpose: str
    """The name of its route."""

    @cached_property
    def upload(self) -> Upload:
        return get_object_or_404(Upload, id=self.kwargs["id"], purpose=self.purpose, uploaded_by=self.staff)

    @property
    def file(self) -> dict[str, Any]:
        """As keyword arguments for the function that reads it."""
        return {"data": bytes(self.upload.content), "decimal_mark": self.decimal_mark}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        with uploads.using_once(self.upload):
            return super().perform(given)


def to_preview(action: Action, purpose: str, given: dict[str, Any]) -> HttpResponse:
    """Keep a form's `file` with its other fields, and go on to the route `purpose`."""
    options = {name: value for name, value in given.items() if name != "file"}
    upload = uploads.keep(purpose=purpose, content=given["file"], options=options, by=action.staff)
    return HttpResponseRedirect(reverse(f"admin:{purpose}", args=[upload.id]))
