"""What an applicant does. Nothing here reads customers, so no answer can reveal who is one."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import date
from hashlib import sha256

from django.conf import settings
from django.contrib.auth.hashers import check_password, make_password
from django.views.decorators.debug import sensitive_variables

from accounts.agreements.services import Consent, accept_on_application
from accounts.core import clock, sheets
from accounts.core.redis import rate_limits
from accounts.customers import identity
from accounts.customers.models import Customer
from accounts.introducers.services import refer
from accounts.onboarding import disclosure, reasons, same_identity
from accounts.onboarding.documents import Upload
from accounts.onboarding.models import Application, Document, Step

CROWD = 10
"""The rate limit of all applicants together, as a multiple of one applicant's."""

_NEEDED: dict[str, list[Document.Kind]] = {
    Customer.IdKind.CITIZEN_ID: [Document.Kind.FRONT, Document.Kind.BACK, Document.Kind.PORTRAIT],
    Customer.IdKind.PASSPORT: [Document.Kind.FRONT, Document.Kind.PORTRAIT],
    Customer.IdKind.BUSINESS_REGISTRATION: [Document.Kind.FRONT, Document.Kind.PORTRAIT],
}


@dataclass(frozen=True, kw_only=True)
class Particulars:
    name: str
    id_kind: str
    id_number: str
    date_of_birth: date | None = None
    representative: str = ""
    address: str
    email: str
    phone: str
    language: str
    bank_name: str
    bank_account_number: str
    bank_holder: str
    disclosure_version: str


def admit() -> None:
    """Apply the rate limit before the form is read: even an invalid form's files cost time to read."""
    rate_limits.count(what="applications", who="", per_minute=settings.APPLICATIONS_PER_MINUTE * CROWD)


@sensitive_variables()
def submit(
    *,
    particulars: Particulars,
    uploads: Sequence[Upload],
    password: str,
    consent: Consent | None = None,
    referral_code: str = "",
) -> Application:
    """The very same form, sent again before a decision, is the same application.

    A program that showed no contract gives no `consent`. Its applicant is asked after signing in.
    """
    kind = identity.kind_of(particulars.id_kind)
    id_number = identity.checked(
        kind=kind, id_kind=particulars.id_kind, typed=particulars.id_number, born=particulars.date_of_birth
    )
    _check(particulars, kind, uploads)
    for who in (id_number, particulars.email.casefold()):
        rate_limits.count(what="application", who=who, per_minute=settings.APPLICATIONS_PER_MINUTE)
    given = asdict(particulars) | {"kind": kind, "id_number": id_number}
    given |= {"representative": ""} if kind == Customer.Kind.INDIVIDUAL else {"date_of_birth": None}
    key, password_hash = _digest(given, uploads), make_password(password)
    with same_identity.hold(id_number):
        twins = Application.objects.filter(id_number=id_number, key=key, decided_at=None)
        application = next((twin for twin in twins if check_password(password, twin.password_hash)), None)
        if application is None:
            application = Application.objects.create(
                **given,
                key=key,
                status=Application.Status.BEHIND,
                password_hash=password_hash,
                submitted_at=clock.now(),
            )
            _attach(application, uploads)
            if consent:
                accept_on_application(
                    application_id=application.id, name=application.name, id_number=id_number, consent=consent
                )
            refer(application_id=application.id, code=referral_code)
            same_identity.record(application, Step.Kind.SUBMITTED)
    application.refresh_from_db()
    return application


def answer(*, application_id: int, text: str, uploads: Sequence[Upload]) -> None:
    if not text and not uploads:
        raise reasons.EMPTY_ANSWER()
    with same_identity.undecided(application_id) as application:
        if application.status != Application.Status.ASKED:
            raise reasons.NOTHING_ASKED()
        application.status = Application.Status.SUBMITTED
        _attach(application, uploads)
        same_identity.record(application, Step.Kind.ANSWERED, text=text)


def _check(particulars: Particulars, kind: str, uploads: Sequence[Upload]) -> None:
    if kind == Customer.Kind.ORGANIZATION and not particulars.representative:
        raise reasons.NO_REPRESENTATIVE()
    holder = sheets.fold(particulars.bank_holder)
    if not holder or holder != sheets.fold(particulars.name):
        raise reasons.NOT_OWN_BANK_ACCOUNT()
    if particulars.disclosure_version not in disclosure.IN_FORCE:
        raise reasons.DISCLOSURE_CHANGED()
    for needed in _NEEDED[particulars.id_kind]:
        if all(upload.kind != needed for upload in uploads):
            raise reasons.MISSING_DOCUMENT(document=needed.label)


def _digest(given: dict[str, object], uploads: Sequence[Upload]) -> str:
    digest = sha256(repr(given).encode())
    for upload in uploads:
        digest.update(upload.content)
    return digest.hexdigest()


def _attach(application: Application, uploads: Sequence[Upload]) -> None:
    for upload in uploads:
        application.documents.create(**asdict(upload), time=clock.now())
