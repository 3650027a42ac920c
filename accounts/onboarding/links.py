"""The link by which an applicant follows an application. It is sent only by e-mail, and never stored."""

from datetime import timedelta

from django.conf import settings
from django.utils.crypto import constant_time_compare, salted_hmac

from accounts.core import clock
from accounts.onboarding import reasons
from accounts.onboarding.models import Application

LIFE_AFTER_DECISION = timedelta(days=30)


def url(application: Application) -> str:
    return f"{settings.PUBLIC_URL}/apply/{application.id}/{_token(application)}"


def follow(*, application_id: int, token: str) -> Application:
    application = Application.objects.filter(id=application_id).first()
    if application is None or not constant_time_compare(token, _token(application)):
        raise reasons.DEAD_APPLICATION_LINK()
    if application.decided_at and clock.now() > application.decided_at + LIFE_AFTER_DECISION:
        raise reasons.DEAD_APPLICATION_LINK()
    return application


def _token(application: Application) -> str:
    return salted_hmac(__name__, f"{application.id} {application.key}", algorithm="sha256").hexdigest()[:40]
