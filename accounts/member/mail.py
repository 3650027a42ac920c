"""E-mail in the member's name."""

import re
from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.core.mail import EmailMultiAlternatives
from django.template.loader import render_to_string

from accounts.member import colours
from accounts.member.selectors import profile


def compose(
    template: str, context: Mapping[str, Any], *, subject: str, to: str, headers: dict[str, str] | None = None
) -> EmailMultiAlternatives:
    """The template's text, signed with the member's name and contact details.

    A member with a logo or a colour also sends it as HTML.
    """
    member, text = profile(), render_to_string(template, dict(context)).strip()
    message = EmailMultiAlternatives(
        subject=subject,
        body="\n".join([text, "", member.name, *member.contacts, ""]),
        to=[to],
        reply_to=[member.email] if member.email else None,
        headers=headers,
    )
    if member.logo_id or member.colour:
        shown = {
            "member": member,
            "url": settings.PUBLIC_URL,
            "colour": colours.light(member.colour or colours.USUAL).text,
            # Text and links alternate. Only the portal's own addresses become links.
            "parts": re.split(rf"({re.escape(settings.PUBLIC_URL)}(?:/[\w/#-]*|(?!\S)))", text),
        }
        message.attach_alternative(render_to_string("mail/branded.html", shown), "text/html")
    return message
