"""Every error leaves as `application/problem+json` (RFC 9457) with a stable `code`."""

import logging
from http import HTTPStatus
from typing import Any

from django.core.exceptions import ObjectDoesNotExist, RequestDataTooBig
from django.db import OperationalError
from django.http import Http404, HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions

from accounts.core.refusals import Refusal, TooManyRequests, Unavailable

log = logging.getLogger(__name__)


def handle(error: Exception, context: dict[str, Any]) -> JsonResponse:
    match error:
        case TooManyRequests():
            return _problem(
                429, error.code, error.detail, error.numbers, retry_after=error.numbers["seconds"]
            )
        case Unavailable():
            return _problem(503, error.code, error.detail, error.numbers, retry_after=1)
        case Refusal():
            return _problem(422, error.code, error.detail, error.numbers)
        case Http404() | ObjectDoesNotExist():
            return not_found(context["request"])
        case RequestDataTooBig():
            return _problem(413, "too_large", _("The request is too large."))
        case OperationalError():
            log.warning("PostgreSQL failed a request: %s", error)
            detail = _("The service is briefly unavailable. Repeat the request with the same id or key.")
            return _problem(503, "unavailable", detail, retry_after=1)
        case exceptions.ValidationError():
            fields = error.detail if isinstance(error.detail, dict) else {"non_field_errors": error.detail}
            errors = {str(name): _texts(messages) for name, messages in fields.items()}
            detail = " ".join(_sentence(name, texts) for name, texts in errors.items())
            return _problem(400, "invalid_request", detail, {"errors": errors})
        case exceptions.APIException():
            response = _problem(error.status_code, error.default_code, str(error.detail))
            if error.status_code == HTTPStatus.UNAUTHORIZED:
                response["WWW-Authenticate"] = "Bearer"
            return response
    log.error("A request failed", exc_info=error)
    return _problem(500, "internal_error", _("Something went wrong on our side"))


@csrf_exempt
def not_found(request: HttpRequest) -> JsonResponse:
    return _problem(404, "not_found", _("Not found."))


def _problem(
    status: int, code: str, detail: str, more: dict[str, Any] | None = None, retry_after: object = None
) -> JsonResponse:
    body = {
        **(more or {}),
        "title": HTTPStatus(status).phrase,
        "status": status,
        "code": code,
        "detail": detail,
    }
    headers = {"Retry-After": str(retry_after)} if retry_after else None
    return JsonResponse(body, status=status, content_type="application/problem+json", headers=headers)


def _texts(messages: Any) -> list[str]:
    if isinstance(messages, dict):
        return [f"{key}: {text}" for key, inner in messages.items() for text in _texts(inner)]
    return (
        [text for each in messages for text in _texts(each)]
        if isinstance(messages, list)
        else [str(messages)]
    )


def _sentence(field: str, texts: list[str]) -> str:
    return " ".join(texts if field == "non_field_errors" else [f"{field}:", *texts])
