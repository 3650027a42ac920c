"""One's own jobs: their list, each one's progress, and its result."""

import re
from functools import cached_property
from mimetypes import guess_type
from typing import Any, cast

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.html import format_html
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from accounts.controls.audit import Verb
from accounts.jobs import selectors, services
from accounts.jobs.models import Job
from accounts.users.models import User
from portal.api.files import TYPES
from portal.office import audit
from portal.office.jobs import handover
from portal.office.jobs.menu import MY_JOBS
from portal.office.jobs.panels import JobPanel, status_badge
from portal.office.ui import cells
from portal.office.ui.actions import Action
from portal.office.ui.pages import Link, page
from portal.office.ui.tables import Column, Facts, Panel, Table, fields

SHOWN = 100

_TITLE = Column(
    _("job"),
    lambda job: format_html(
        '<a class="o-link" href="{}">{}</a>', reverse("admin:job", args=[job.id]), cells.prose(job.title)
    ),
)
_SUMMARY = [_TITLE, *fields(Job, "created_at"), Column(_("status"), status_badge)]


def own_jobs(request: HttpRequest) -> HttpResponse:
    staff = cast(User, request.user)
    jobs = [job for job in selectors.own(staff)[:SHOWN] if selectors.may_see(staff, job)]
    shown = [*_SUMMARY, Column(_("result"), lambda job: cells.prose(job.message or job.file_name))]
    table = Table(_("Each is kept for a day after it ends"), shown, jobs)
    return page(request, "office/jobs.html", title=MY_JOBS, panel=table)


def job_page(request: HttpRequest, id: int) -> HttpResponse:
    """The progress of a job, and then its result. The page polls this same address through htmx."""
    job, is_poll = _own(request, id), "HX-Request" in request.headers
    if job.url:
        if job.message:
            level = messages.SUCCESS if job.status == Job.Status.DONE else messages.ERROR
            messages.add_message(request, level, job.message)
        return HttpResponse(headers={"HX-Redirect": job.url}) if is_poll else HttpResponseRedirect(job.url)
    panel = JobPanel(job)
    if is_poll:
        return render(request, panel.template, {"panel": panel})
    parent = Link(MY_JOBS, reverse("admin:jobs"))
    return page(request, "office/job.html", title=f"#{job.id}", parent=parent, panel=panel)


def stored_page(request: HttpRequest) -> HttpResponse:
    """The page that a job made, at that page's own address."""
    number = request.GET[handover.RESULT_OF]
    jobs = selectors.own(cast(User, request.user))
    job = jobs.filter(id=number).first() if re.fullmatch("[0-9]{1,18}", number) else None
    query = request.GET.copy()
    del query[handover.RESULT_OF]
    afresh = f"{request.path}?{query.urlencode()}".removesuffix("?")
    is_this_page = job and job.html and job.url.startswith(f"{request.path}?")
    if not (job and is_this_page and selectors.may_see(job.by, job)):
        return HttpResponseRedirect(afresh)
    field = 'name="csrfmiddlewaretoken" value="{}">'
    content = job.html.replace(field.format(handover.BLANK_TOKEN), field.format(get_token(request)))
    context = {"title": job.title, "content": content, "time": cells.second(job.changed_at), "afresh": afresh}
    response = page(request, "office/stored_page.html", **context)
    add_never_cache_headers(response)
    return response


def job_file(request: HttpRequest, id: int) -> HttpResponse:
    job = _own(request, id)
    if not job.file_name:
        raise Http404
    if handover.is_request(job):  # The trail names the list and its filters, as for any download.
        audit.record(handover.request_of(job), Verb.DOWNLOADED, job.by)
        audit.act_of(request).is_recorded = True
    else:
        audit.act_of(request).action = job
    kind = TYPES.get(job.file_name.rpartition(".")[2]) or guess_type(job.file_name)[0]
    headers = {"Content-Disposition": content_disposition_header(True, job.file_name)}
    return HttpResponse(bytes(job.file), kind or "application/octet-stream", headers=headers)


class Cancel(Action):
    title = _("Cancel a job")
    explanation = _("It has not begun, so nothing is changed.")
    button = _("Cancel the job")
    style = "danger"

    def is_permitted(self) -> bool:
        return True  # `job` finds only one's own.

    @cached_property
    def job(self) -> Job:
        return get_object_or_404(selectors.own(self.staff), id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [Facts("", _SUMMARY, self.job)]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.cancel(job_id=self.job.id, by=self.staff)
        return self.done(str(_("The job is cancelled.")))

    def back(self) -> str:
        return reverse("admin:jobs")


def _own(request: HttpRequest, job_id: int) -> Job:
    staff = cast(User, request.user)
    job = get_object_or_404(selectors.own(staff), id=job_id)
    if not selectors.may_see(staff, job):
        raise PermissionDenied
    return job
