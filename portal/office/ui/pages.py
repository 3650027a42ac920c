"""Links, URL patterns and rendering for the back office's pages, and which of them a broker may open."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from django.contrib import admin
from django.http import HttpRequest
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, resolve

from accounts.controls import brokers

_OWN_LOGIN = """login logout language jsi18n password_change password_change_done security enrol
    confirm_factor renew_codes remove_factor revoke_device"""
_SCOPED_LISTS = """customers_account notices_notice funding_deposit funding_withdrawal orders_order
    orders_fill positions_position risk_margincall risk_forcedclose settlement_statement"""
FOR_BROKERS = {
    *_OWN_LOGIN.split(),
    *(f"{name}_{page}" for name in _SCOPED_LISTS.split() for page in ("changelist", "change")),
    *("jobs", "job", "job_file", "job_cancel"),
    *("index", "open", "statement_file", "my_customers", "commission_file"),
}
"""The pages that narrow what they show with `brokers.visible`. Any other is closed to a broker."""


@dataclass(frozen=True)
class Link:
    text: object
    url: str
    icon: str = ""
    needs: str = ""
    style: str = ""


def offered(links: list[Link], request: HttpRequest) -> list[Link]:
    held = [link for link in links if not link.needs or request.user.has_perm(link.needs)]
    if brokers.is_confined(request.user):
        return [link for link in held if resolve(urlsplit(link.url).path).url_name in FOR_BROKERS]
    return held


def page(request: HttpRequest, template: str, **context: Any) -> TemplateResponse:
    return TemplateResponse(request, template, admin.site.each_context(request) | context)


def staff_path(route: str, view: Callable[..., Any], name: str) -> URLPattern:
    """A URL pattern for signed-in staff only. The view must still check its own permission."""
    return path(route, admin.site.admin_view(view), name=name)
