"""What the back office's own pages share with those of Django's admin."""

from dataclasses import dataclass
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.template.response import TemplateResponse


@dataclass(frozen=True)
class Link:
    text: object
    url: str
    icon: str = ""
    needs: str = ""
    style: str = ""


def offered(links: list[Link], request: HttpRequest) -> list[Link]:
    return [link for link in links if not link.needs or request.user.has_perm(link.needs)]


def page(request: HttpRequest, template: str, **context: Any) -> TemplateResponse:
    return TemplateResponse(request, template, admin.site.each_context(request) | context)
