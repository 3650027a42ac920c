"""Handing a request of the back office to the worker, which calls the same view as the same member of staff.

Long and short acts thus share their permission, checks, refusals and audit record.
"""

from typing import cast

from django.conf import settings
from django.contrib import messages
from django.contrib.messages.middleware import MessageMiddleware
from django.core.exceptions import BadRequest, PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect, QueryDict
from django.template.response import TemplateResponse
from django.urls import resolve, reverse
from django.utils.http import parse_header_parameters
from django.utils.translation import gettext_lazy as _

from accounts.controls.audit import Verb
from accounts.core.refusals import Reason, Refusal
from accounts.jobs import services
from accounts.jobs.models import Job
from accounts.jobs.running import RIGHTS_LOST, Result
from accounts.users.models import User
from accounts.users.sessions import SessionStore
from portal.office import audit

RESULT_OF = "result_of"
"""The query parameter under which a page's own address shows what a job made of it."""
BLANK_TOKEN = "to-be-filled-in"
"""Stands for the CSRF token in a stored page."""

JOB_SUBJECT_GONE = Reason("job_subject_gone", _("What this job was about no longer exists."))

_JOB_KEY = "portal.job"


def job_of(request: HttpRequest) -> Job | None:
    """The job that is making this request, if the worker is."""
    job: Job | None = request.META.get(_JOB_KEY)
    return job


def hand_over(request: HttpRequest, title: object, *, in_steps: bool = False) -> HttpResponse:
    """Queue the request, which must carry no file or secret, and send the browser to the job's page.

    Call it only if `job_of(request)` is None.
    """
    is_act = request.method == "POST"
    query, form = request.GET.copy(), request.POST.copy()
    query.pop(RESULT_OF, None)
    form.pop("csrfmiddlewaretoken", None)
    arguments = {
        "method": "POST" if is_act else "GET",
        "path": request.path_info,
        "query": query.urlencode(),
        "form": form.urlencode(),
    }
    staff = cast(User, request.user)
    try:
        job = services.start(
            work=answer, arguments=arguments, title=title, by=staff, in_steps=in_steps or not is_act
        )
    except Refusal as refusal:
        audit.act_of(request).is_refused = True
        messages.error(request, refusal.detail)
        return HttpResponseRedirect(reverse("admin:jobs"))
    if is_act:
        audit.record(request, Verb.BEGUN, staff)
        audit.act_of(request).is_recorded = True
    return HttpResponseRedirect(reverse("admin:job", args=[job.id]))


def answer(job: Job) -> Result:
    """The worker's side: call the view, and keep its redirect, its file or its page."""
    request = request_of(job)
    assert request.resolver_match
    view, args, kwargs = request.resolver_match
    try:
        response = view(request, *args, **kwargs)
    except (Http404, BadRequest) as error:
        raise JOB_SUBJECT_GONE() from error
    except PermissionDenied as error:
        raise RIGHTS_LOST() from error
    if disposition := response.get("Content-Disposition"):  # It is recorded each time it is fetched.
        return Result(file_name=parse_header_parameters(disposition)[1]["filename"], file=response.content)
    told = list(messages.get_messages(request))
    is_refused = audit.is_refused(request, response) or any(each.level == messages.ERROR for each in told)
    is_page = isinstance(response, TemplateResponse)
    return Result(
        message=" ".join(map(str, told)),
        url=_address_of_result(job) if is_page else response["Location"],
        html=_content(response) if is_page else "",
        status=Job.Status.REFUSED if is_refused else Job.Status.DONE,
        record=lambda: audit.record_request(request, response, job.by),
    )


def is_request(job: Job) -> bool:
    return job.work == f"{answer.__module__}.{answer.__name__}"


def request_of(job: Job) -> HttpRequest:
    """The request as it was handed over, with a session that is never saved."""
    asked, request = job.arguments, HttpRequest()
    request.method, request.path, request.path_info = asked["method"], asked["path"], asked["path"]
    request.GET, request.POST = QueryDict(asked["query"]), QueryDict(asked["form"])
    request.META = {
        "HTTP_HOST": settings.ALLOWED_HOSTS[0],
        "SCRIPT_NAME": "",
        "QUERY_STRING": asked["query"],
        _JOB_KEY: job,
    }
    request.user, request.session, request.LANGUAGE_CODE = job.by, SessionStore(), job.language
    request.resolver_match = resolve(request.path_info)
    request.csrf_processing_done = True  # type: ignore[attr-defined]  # The web process has checked it.
    MessageMiddleware(lambda _request: HttpResponse()).process_request(request)
    return request


def _address_of_result(job: Job) -> str:
    """The page's own, so that its forms and relative links lead where they always do."""
    query = QueryDict(job.arguments["query"], mutable=True)
    query[RESULT_OF] = str(job.id)
    return f"{job.arguments['path']}?{query.urlencode()}"


def _content(page: TemplateResponse) -> str:
    """Without the sidebar and the header, which are made afresh each time it is shown."""
    bare = {"frame": "office/parts/content_only.html", "csrf_token": BLANK_TOKEN}
    page.context_data = (page.context_data or {}) | bare
    return page.rendered_content
