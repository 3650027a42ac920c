"""The sidebar's link to one's own jobs, which is there only while one has any."""

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.jobs import selectors
from accounts.users.models import User
from portal.office.ui.pages import Link

MY_JOBS = _("My jobs")


def own_links(request: HttpRequest) -> list[Link]:
    has_any = isinstance(request.user, User) and selectors.own(request.user).exists()
    return [Link(MY_JOBS, reverse("admin:jobs"), "hourglass_top")] if has_any else []
