"""What staff do with an application."""

from accounts.core import clock
from accounts.customers import services
from accounts.customers.models import Account
from accounts.introducers.services import credit_referral
from accounts.onboarding import erasing, reasons, same_identity
from accounts.onboarding.models import Application, Step
from accounts.users.models import User


def ask(*, application_id: int, question: str, by: User) -> None:
    with same_identity.undecided(application_id) as application:
        _require_not_behind(application)
        application.status = Application.Status.ASKED
        same_identity.record(application, Step.Kind.ASKED, text=question, by=by)


def approve(*, application_id: int, by: User) -> Account:
    with same_identity.undecided(application_id) as application:
        _require_not_behind(application)
        application.account = account = services.open_account(
            application=_opening(application), by=by, password_hash=application.password_hash
        ).account
        application.acceptances.update(account=account)
        credit_referral(application_id=application.id, account_id=account.id)
        _decide(application, Application.Status.APPROVED)
        same_identity.record(application, Step.Kind.APPROVED, by=by)
    return account


def decline(*, application_id: int, reason: str, by: User) -> None:
    with same_identity.undecided(application_id) as application:
        _decide(application, Application.Status.DECLINED)
        application.documents_kept_until = erasing.keep_until()
        same_identity.record(application, Step.Kind.DECLINED, text=reason, by=by)


def _require_not_behind(application: Application) -> None:
    if application.status == Application.Status.BEHIND:
        raise reasons.APPLICATION_BEHIND()


def _decide(application: Application, status: Application.Status) -> None:
    application.status, application.decided_at, application.password_hash = status, clock.now(), ""


def _opening(application: Application) -> services.Application:
    return services.Application(
        kind=application.kind,
        name=application.name,
        id_kind=application.id_kind,
        id_number=application.id_number,
        date_of_birth=application.date_of_birth,
        email=application.email,
        phone=application.phone,
        address=application.address,
        representative=application.representative,
        language=application.language,
        bank_name=application.bank_name,
        bank_account_number=application.bank_account_number,
    )
