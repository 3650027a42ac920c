"""The express lane: orders that come at once, with tokens, are read, placed and answered by one thread.

It has no rule of its own, and answers only an order that is taken. Any other request goes on to the view,
where its client order id makes a second try as safe as a client's own.
"""

import logging
from collections.abc import Callable
from functools import cache
from io import BytesIO

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import ResolverMatch, resolve
from knox.models import AuthToken
from rest_framework.exceptions import APIException
from rest_framework.renderers import JSONRenderer

from accounts.core.db.group_commit import GroupCommit
from portal.api.authentication import ADMITTED, admit
from portal.api.fields import validate, write
from portal.api.parsing import ExactJSONParser
from portal.api.serializers.orders import NewOrderSerializer, OrderSerializer
from trading.orders.entry.placing import Placement, place_together
from trading.orders.terms import Ticket

log = logging.getLogger(__name__)

PATH = "/api/v1/orders"
_JSON = "application/json"


def lane(view: Callable[[HttpRequest], HttpResponseBase]) -> Callable[[HttpRequest], HttpResponseBase]:
    """For requests that have a token."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        # The body is read before the convoy, so that a slow client holds up no other.
        if not (_is_order(request) and request.body and (answer := _convoy.join(request))):
            return view(request)
        request.resolver_match = _route()
        return HttpResponse(answer, _JSON, 201, headers={"Allow": "GET, POST, HEAD, OPTIONS"})

    return middleware


def answer_together(requests: list[HttpRequest]) -> list[bytes | None]:
    """None for each that the view must see to."""
    answers: dict[HttpRequest, bytes] = {}
    try:
        placements = {each: found for each in _admitted(requests) if (found := _placement(each))}
        outcomes = place_together(list(placements.values())) if placements else []
        for (request, placement), orders in zip(placements.items(), outcomes, strict=True):
            if isinstance(orders, list) and not orders[0].refusal:
                request.user = placement.by
                answers[request] = JSONRenderer().render(write(OrderSerializer, orders[0]))
    except Exception as error:
        log.warning("%s orders leave the express lane, after %r", len(requests), error)
    return [answers.get(request) for request in requests]


def _is_order(request: HttpRequest) -> bool:
    length, accept = str(request.META.get("CONTENT_LENGTH")), request.META.get("HTTP_ACCEPT", "*/*")
    return (
        (request.method, request.path_info, request.content_type) == ("POST", PATH, _JSON)
        and ";" not in accept
        and accept.partition(",")[0] in ("*/*", _JSON)
        and length.isdecimal()
        and int(length) <= settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    )


def _admitted(requests: list[HttpRequest]) -> list[HttpRequest]:
    """A token that comes again is left to the view, which counts it."""
    firsts = {each.META["HTTP_AUTHORIZATION"].removeprefix("Bearer "): each for each in reversed(requests)}
    for token, admission in admit(firsts).items():
        firsts[token].META[ADMITTED] = {token: admission}
    return [request for request in requests if ADMITTED in request.META]


def _placement(request: HttpRequest) -> Placement | None:
    (admission,) = request.META[ADMITTED].values()
    # What staff do goes into the audit trail.
    if not (isinstance(admission, AuthToken) and admission.account_id) or admission.user.is_staff:
        return None
    try:
        given = validate(NewOrderSerializer, ExactJSONParser().parse(BytesIO(request.body)))
    except APIException:
        return None
    ticket = Ticket(given["client_order_id"], given["terms"], given["bracket"])
    return Placement(admission.account_id, [ticket], admission.user)


@cache
def _route() -> ResolverMatch:
    return resolve(PATH)


_convoy = GroupCommit[HttpRequest, bytes](answer_together)
