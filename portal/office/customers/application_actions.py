"""Reviewing an application for an account."""

from functools import cached_property
from http import HTTPStatus
from typing import Any, cast

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from accounts.controls import audit
from accounts.core.refusals import Refusal
from accounts.onboarding import documents, review
from accounts.onboarding.models import Application, Document
from accounts.users.models import User
from portal.office.audit import act_of
from portal.office.customers import application_page
from portal.office.ui.actions import Action
from portal.office.ui.forms import ReasonForm
from portal.office.ui.tables import Facts, Panel, may_view


class OnApplication(Action):
    needs = "onboarding.change_application"

    @cached_property
    def application(self) -> Application:
        return get_object_or_404(Application, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [Facts(_("Application"), application_page.SUMMARY, self.application)]

    def back(self) -> str:
        return self.page_of(self.application)


class QuestionForm(forms.Form):
    question = forms.CharField(
        label=_("What is needed"),
        max_length=2000,
        widget=forms.Textarea({"rows": 4}),
        help_text=_("The applicant is told it by e-mail."),
    )


class Ask(OnApplication):
    form_class = QuestionForm
    title = button = _("Ask for more")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        review.ask(application_id=self.application.id, by=self.staff, **given)
        return self.done(gettext("The applicant has been asked."))


class Approve(OnApplication):
    title = button = _("Approve and open the account")
    explanation = _(
        "Approve only if the documents match the details and the person. The applicant is sent the account "
        "number, and signs in with the password that they chose."
    )

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        account = review.approve(application_id=self.application.id, by=self.staff)
        return self.done(_("Account %(account)s is open.") % {"account": account})


class Decline(OnApplication):
    form_class = ReasonForm
    title = button = _("Decline the application")
    explanation = _("Whoever applied reads the reason, so do not say in it that somebody is a customer.")
    style = "danger"

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        review.decline(application_id=self.application.id, by=self.staff, **given)
        return self.done(gettext("The application is declined."))


@require_safe
def document(request: HttpRequest, id: int) -> HttpResponse:
    """Serve an applicant's file, which is untrusted. A PDF can hold scripts, so it is always a download."""
    if not may_view(Application, request):
        raise PermissionDenied
    try:
        found = get_object_or_404(Document.objects.select_related("application"), id=id)
    except Refusal as refusal:
        return HttpResponse(refusal.detail, "text/plain; charset=utf-8", HTTPStatus.SERVICE_UNAVAILABLE)
    audit.record_look(
        name=f"{found.application.name} · {found}",
        application_id=found.application_id,
        account_id=found.application.account_id,
        by=cast(User, request.user),
    )
    act_of(request).is_recorded = True
    is_download = found.extension == "pdf" or "download" in request.GET
    headers = {
        "Content-Disposition": content_disposition_header(is_download, str(found)),
        "Content-Security-Policy": "default-src 'none'; sandbox",
        "Cross-Origin-Resource-Policy": "same-origin",
    }
    return HttpResponse(bytes(found.content), documents.TYPES[found.extension], headers=headers)
