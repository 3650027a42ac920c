"""The pages on which somebody applies for an account, and follows the application."""

from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from http import HTTPStatus
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404, render
from django.utils import translation
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.debug import sensitive_post_parameters, sensitive_variables
from django.views.decorators.http import require_http_methods, require_safe

from accounts.agreements.services import own_copy
from accounts.core.refusals import Refusal, TooManyRequests, Unavailable
from accounts.customers import reasons as customer_reasons
from accounts.onboarding import applying, disclosure, documents, links, reasons
from accounts.users import clients
from portal.api import files
from portal.web import referrals, security
from portal.web.application_forms import AnswerForm, ApplicationForm

View = Callable[..., HttpResponse]

MEGABYTES = documents.MAX_BYTES // 2**20
LONGEST_REQUEST = documents.MOST_AT_ONCE * documents.MAX_BYTES + 2**20

_APPLY = "web/apply.html"
_FIELDS = {
    customer_reasons.INVALID_IDENTITY.code: "id_number",
    customer_reasons.UNDER_AGE.code: "date_of_birth",
    reasons.NO_REPRESENTATIVE.code: "representative",
    reasons.NOT_OWN_BANK_ACCOUNT.code: "bank_holder",
}


def _takes_documents(view: View) -> View:
    """Check size and rate before the CSRF check, which would read the whole body to disk."""

    @csrf_exempt
    @require_http_methods(["GET", "HEAD", "POST"])
    @never_cache
    @wraps(view)
    def guarded(request: HttpRequest, **address: Any) -> HttpResponse:
        if request.method == "POST":
            length = request.headers.get("Content-Length", "")
            if length.isdecimal() and int(length) > LONGEST_REQUEST:
                too_large = reasons.DOCUMENT_TOO_LARGE(megabytes=MEGABYTES)
                return _refused(request, too_large, HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
            try:
                applying.admit()
            except Refusal as refusal:
                return _refused(request, refusal, _status(refusal))
        return csrf_protect(sensitive_post_parameters()(view))(request, **address)

    return guarded


@_takes_documents
@referrals.remembering
@sensitive_variables()
def apply(request: HttpRequest) -> HttpResponse:
    introducer = referrals.introducer_of(request)
    form = ApplicationForm(request.POST, request.FILES) if request.method == "POST" else ApplicationForm()
    status = HTTPStatus.OK
    if form.is_valid():
        given = form.cleaned_data | {
            "language": translation.get_language(),
            "disclosure_version": form.cleaned_data["accepted"],
        }
        particulars = applying.Particulars(**{f.name: given[f.name] for f in fields(applying.Particulars)})
        try:
            applying.submit(
                particulars=particulars,
                uploads=form.uploads(),
                password=given["password"],
                referral_code=introducer.code if introducer else "",
                consent=form.consent(clients.of_request(request)),
            )
            return HttpResponseRedirect(f"{request.path}?sent")
        except Refusal as refusal:
            form.add_error(_FIELDS.get(refusal.code), refusal.detail)
            status = _status(refusal)
    sent = "sent" in request.GET and not form.is_bound
    return _page(request, _APPLY, status, form=form, introducer=introducer, sent=sent, disclosure=disclosure)


@_takes_documents
def follow(request: HttpRequest, application_id: int, token: str) -> HttpResponse:
    try:
        application = links.follow(application_id=application_id, token=token)
    except Refusal as refusal:
        return _refused(request, refusal, HTTPStatus.NOT_FOUND)
    form = AnswerForm(request.POST, request.FILES) if request.method == "POST" else AnswerForm()
    status = HTTPStatus.OK
    if form.is_valid():
        try:
            applying.answer(
                application_id=application.id, text=form.cleaned_data["text"], uploads=form.uploads()
            )
            return HttpResponseRedirect(request.path)
        except Refusal as refusal:
            form.add_error(None, refusal.detail)
            status = _status(refusal)
    return _page(request, "web/application.html", status, form=form, application=application)


@require_safe
def accepted_copy(request: HttpRequest, application_id: int, token: str, id: int) -> HttpResponse:
    try:
        application = links.follow(application_id=application_id, token=token)
    except Refusal as refusal:
        return _refused(request, refusal, HTTPStatus.NOT_FOUND)
    try:
        return files.download(*own_copy(acceptance=get_object_or_404(application.acceptances, id=id)))
    except Refusal as refusal:
        return _refused(request, refusal, _status(refusal))


def _status(refusal: Refusal) -> HTTPStatus:
    if isinstance(refusal, TooManyRequests):
        return HTTPStatus.TOO_MANY_REQUESTS
    return HTTPStatus.SERVICE_UNAVAILABLE if isinstance(refusal, Unavailable) else HTTPStatus.OK


def _refused(request: HttpRequest, refusal: Refusal, status: int) -> HttpResponse:
    return _page(request, "web/application_refused.html", status, refusal=refusal.detail)


def _page(request: HttpRequest, template: str, status: int, **context: Any) -> HttpResponse:
    response = render(request, template, context | {"megabytes": MEGABYTES}, status=status)
    return security.confine(request, response, webassembly=template == _APPLY)  # It reads QR codes.
