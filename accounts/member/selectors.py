from django.conf import settings

from accounts.member.models import Profile


def profile() -> Profile:
    """The details in use. Until staff enter any, the member has only the name in `PORTAL_MEMBER_NAME`."""
    return Profile.objects.order_by("id").last() or Profile(name=settings.MEMBER_NAME)
