"""Django's own forms for logins and groups, sent through `accounts.controls.staff` instead of being saved."""

from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.forms import BaseModelForm
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.translation import gettext as _

from accounts.controls.models import Proposal
from accounts.core.refusals import Refusal
from portal.office import audit
from portal.office.ui import cells


def tell(request: HttpRequest, proposal: Proposal | None) -> None:
    waits = _("Proposal %(proposal)s waits for a second person to approve it.") % {"proposal": proposal}
    messages.success(request, waits if proposal else _("The change is saved."))


def changed_values(form: BaseModelForm[Any]) -> dict[str, Any]:
    """The model's fields that were changed, with ids for groups and permissions."""
    names = {each.name for each in form.instance._meta.get_fields()} - {"password"}
    changed = {name: form.cleaned_data[name] for name in form.changed_data if name in names}
    return {
        name: sorted(each.id for each in value) if isinstance(value, QuerySet) else value
        for name, value in changed.items()
    }


class ThroughProposals(admin.ModelAdmin[Any]):
    """`save_model` and `save_related` say what happened, and the audit trail is the only log."""

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            return super().changeform_view(request, *args, **kwargs)
        except Refusal as refusal:
            audit.act_of(request).is_refused = True
            list(messages.get_messages(request))  # What they told of has been rolled back.
            messages.error(request, refusal.detail)
            return HttpResponseRedirect(request.path)

    def log_addition(self, *args: Any, **kwargs: Any) -> Any:
        pass

    log_change = log_addition

    def response_change(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return HttpResponseRedirect(cells.list_of(self.model))

    response_add = response_change
