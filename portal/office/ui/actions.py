"""Base classes of actions. An action is a form and one call of a service."""

from functools import cached_property
from typing import Any, cast

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import Model
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.generic import FormView

from accounts.controls.audit import Verb
from accounts.core.refusals import Refusal
from accounts.customers.models import Account
from accounts.jobs.models import Job
from accounts.users.models import User
from portal.office import audit
from portal.office.jobs import handover
from portal.office.ui import cells
from portal.office.ui.forms import KeyedForm, new_key
from portal.office.ui.tables import Column, Facts, Panel, fields, may_view


class Action(FormView[forms.Form]):
    """GET shows what is about to happen and POST does it. A refusal comes back on the form."""

    http_method_names = ["get", "head", "post"]
    template_name = "office/action.html"
    form_class: type[forms.Form] = forms.Form

    needs: str
    """A Django permission, the same that the API asks for."""
    title: object
    explanation: object = ""
    button: object
    style = "primary"
    commits_in_steps = False
    """It cannot run in one transaction with its audit record, so the trail says first that it has begun."""

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        raise NotImplementedError

    def panels(self) -> list[Panel]:
        """What staff should see before they act."""
        return []

    def back(self) -> str:
        return reverse("admin:index")

    def explain(self, refusal: Refusal) -> str:
        return refusal.detail

    def is_permitted(self) -> bool:
        return self.request.user.has_perm(self.needs)

    def is_long(self) -> bool:
        """Whether this GET, or this POST of a valid form, is left to the worker as a job."""
        return False

    @property
    def job_title(self) -> object:
        return self.title

    @property
    def job(self) -> Job | None:
        """Set while the worker runs this action."""
        return handover.job_of(self.request)

    @property
    def staff(self) -> User:
        return cast(User, self.request.user)

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        audit.act_of(request).action = self
        if not self.is_permitted():
            raise PermissionDenied
        return super().dispatch(request, *args, **kwargs)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.job and self.is_long():
            return handover.hand_over(request, self.job_title)
        return super().get(request, *args, **kwargs)

    def form_invalid(self, form: forms.Form) -> HttpResponse:
        if not audit.act_of(self.request).given:
            audit.note_form(self.request, form)
        return super().form_invalid(form)

    def form_valid(self, form: forms.Form) -> HttpResponse:
        audit.note_form(self.request, form)
        if not self.job and self.is_long():
            return handover.hand_over(self.request, self.job_title, in_steps=self.commits_in_steps)
        if self.commits_in_steps and not self.job:
            audit.record(self.request, Verb.BEGUN, self.staff)
        try:
            return self.perform(form.cleaned_data)
        except Refusal as refusal:
            form.add_error(None, self.explain(refusal))
            if isinstance(form, KeyedForm):  # The old key would only bring the same refusal again.
                form.data = {**{name: form.data.get(name) for name in form.fields}, "key": new_key()}
            return self.form_invalid(form)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        own = {"title": self.title, "panels": self.panels()}
        return admin.site.each_context(self.request) | super().get_context_data(**kwargs) | own

    def show(self, results: list[Panel]) -> HttpResponse:
        """Render the form again, with these results below it."""
        return self.render_to_response(self.get_context_data(results=results))

    def done(self, message: str, url: str = "") -> HttpResponse:
        messages.success(self.request, message)
        return HttpResponseRedirect(url or self.back())

    def page_of(self, row: Model) -> str:
        """The record's page, or the dashboard for staff who may act on it but not read it."""
        return cells.page_of(row) if may_view(type(row), self.request) else reverse("admin:index")

    def list_of(self, model: type[Model]) -> str:
        return cells.list_of(model) if may_view(model, self.request) else reverse("admin:index")


class OnAccount(Action):
    needs = "customers.change_account"

    @cached_property
    def account(self) -> Account:
        return get_object_or_404(Account.objects.select_related("customer"), id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        name = Column(_("name"), lambda row: row.customer.name)
        return [
            Facts(_("Account"), [name, *fields(Account, "number", "status", "exchange_id")], self.account)
        ]

    def back(self) -> str:
        return self.page_of(self.account)
