"""Writing and publishing the member's texts, and recording a signature on paper."""

from functools import cached_property
from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from accounts.agreements import pdf, selectors, services
from accounts.agreements.models import Acceptance, Agreement
from portal.api import files
from portal.api.legal.agreements import as_file
from portal.office.legal.columns import AGREEMENT
from portal.office.ui.actions import Action, OnAccount
from portal.office.ui.forms import DayField
from portal.office.ui.tables import Facts, Panel, may_view

_MOST_BYTES = 4 * services.LONGEST + 4
"""Enough to show that a text is too long, whatever its characters."""


class LongText(forms.Textarea):
    """The page's script sends it as a file. Without the script it comes as an ordinary field."""

    needs_multipart_form = True

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        if name not in files:
            return data.get(name)
        files[name].seek(0)
        return files[name].read(_MOST_BYTES).decode(errors="replace")


class DraftForm(forms.Form):
    text_vi = forms.CharField(label=_("Vietnamese text"), widget=LongText({"rows": 18, "lang": "vi"}))
    text_en = forms.CharField(
        label=_("English text"),
        required=False,
        widget=LongText({"rows": 8, "lang": "en"}),
        help_text=_("It must say the same. Without it, everybody reads the Vietnamese."),
    )


class Draft(Action):
    needs = "agreements.add_agreement"
    form_class = DraftForm
    template_name = "office/agreement_draft.html"
    explanation = _("Paste the text that your lawyer has approved. Nobody sees it until you publish it.")
    button = _("Save the draft")
    optional = ["text_en"]
    kind = Agreement.Kind.CONTRACT

    @property
    def title(self) -> object:  # type: ignore[override]
        return self.kind.label

    def get_initial(self) -> dict[str, Any]:
        return dict(Agreement.objects.filter(kind=self.kind).values("text_vi", "text_en").last() or {})

    def back(self) -> str:
        return self.list_of(Agreement)

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        draft = services.draft(kind=self.kind, by=self.staff, **given)
        return self.done(
            gettext("The draft is saved. Read it and its PDF, then publish it."), self.page_of(draft)
        )


class Publish(Action):
    needs = "agreements.add_agreement"
    title = button = _("Publish")
    explanation = _(
        "It can never be changed afterwards. Applicants must accept it from now on, and every customer is "
        "asked to at their next sign-in. Their trading goes on meanwhile."
    )

    @cached_property
    def agreement(self) -> Agreement:
        return get_object_or_404(Agreement, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [Facts("", AGREEMENT, self.agreement, omit_empty=True)]

    def back(self) -> str:
        return self.page_of(self.agreement)

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        published = services.publish(agreement_id=self.agreement.id, by=self.staff)
        return self.done(gettext("Now in force: %(agreement)s.") % {"agreement": published})


class PaperForm(forms.Form):
    agreement_id = forms.TypedChoiceField(
        label=_("What was signed"),
        coerce=int,
        choices=lambda: [(each.id, str(each)) for each in selectors.in_force()],
    )
    language = forms.ChoiceField(label=_("Language"), choices=settings.LANGUAGES)
    signed_on = DayField(label=_("Signed on"))
    reference = forms.CharField(label=_("Where the paper is kept"), max_length=200)


class RecordPaper(OnAccount):
    needs = "agreements.add_acceptance"
    form_class = PaperForm
    title = button = _("Record a signature on paper")
    explanation = _("Only if the paper has exactly this version's text. The customer is told.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.record_paper(account_id=self.account.id, by=self.staff, **given)
        return self.done(gettext("The acceptance is on record."))


@require_safe
def agreement_file(request: HttpRequest, id: int, language: str) -> HttpResponse:
    if not may_view(Agreement, request):
        raise PermissionDenied
    agreement = get_object_or_404(Agreement, id=id)
    return files.download(agreement.file_name, pdf.of_agreement(agreement, language))


@require_safe
def acceptance_file(request: HttpRequest, id: int) -> HttpResponse:
    if not may_view(Acceptance, request):
        raise PermissionDenied
    return as_file(get_object_or_404(Acceptance, id=id))
