import socket
from datetime import date
from functools import partial

import pytest
from django.db import IntegrityError, transaction
from django.utils import timezone

from accounts.core.refusals import Refusal
from accounts.customers.models import Account
from accounts.onboarding import documents, mail, review
from accounts.onboarding.models import Application, Step
from tests.support.applicants import PASSWORD, PDF, picture, submit
from tests.support.world import race, refusal_of

SPELLINGS = ["999000000123", " 999 000 000 123 ", "999.000.000-123", "９９９000000123\u200b"]


def statuses():
    return list(Application.objects.order_by("id").values_list("status", flat=True))


def test_approval_opens_the_account_with_the_applicants_password(world):
    application = submit()
    account = review.approve(application_id=application.id, by=world.staff)
    application.refresh_from_db()
    assert account.customer.user.check_password(PASSWORD)
    assert (application.account, application.password_hash) == (account, "")
    again = refusal_of(review.decline, application_id=application.id, reason="No", by=world.staff)
    assert again.code == "application_decided"


@pytest.mark.parametrize("document", ["citizen_id", "passport"])
def test_an_applicant_is_eighteen_on_the_day(world, document):
    for born in (date(2007, 5, 21), None):
        assert refusal_of(submit, id_kind=document, date_of_birth=born).code == "under_age"
    assert submit(id_kind=document, date_of_birth=date(2007, 5, 20)).status == "submitted"


def test_applications_with_one_identity_take_turns(world):
    first, second, *_ = [
        submit(id_number=typed, id_kind="passport" if n % 2 else "citizen_id", email=f"{n}@example.invalid")
        for n, typed in enumerate(SPELLINGS)
    ]
    assert statuses() == ["submitted", "behind", "behind", "behind"]
    assert refusal_of(review.approve, application_id=second.id, by=world.staff).code == "application_behind"
    with pytest.raises(IntegrityError, match="one_live"), transaction.atomic():
        Application.objects.update(status="asked")

    review.decline(application_id=first.id, reason="Not the holder", by=world.staff)
    review.approve(application_id=second.id, by=world.staff)

    assert statuses() == ["declined", "approved", "submitted", "behind"]
    third = Application.objects.get(status="submitted")
    assert refusal_of(review.approve, application_id=third.id, by=world.staff).code == "duplicate_customer"


def test_racing_forms_leave_one_live_and_racing_approvals_one_account(committed):
    race(*[partial(submit, id_number=typed) for typed in SPELLINGS])
    assert statuses() == ["submitted"]
    race(*[partial(submit, id_number="999000000124", email=f"{n}@example.invalid") for n in range(4)])
    assert statuses() == ["submitted", "submitted", "behind", "behind", "behind"]

    ids = list(Application.objects.values_list("id", flat=True))
    outcomes = race(
        *[partial(review.approve, application_id=id_, by=committed.staff) for id_ in ids + ids[:2]]
    )

    assert Account.objects.count() == sum(not isinstance(each, Refusal) for each in outcomes) == 2


@pytest.mark.parametrize(
    "content",
    [b"", b"<svg onload='x()'/>", picture("GIF"), picture()[:-40], picture("JPEG")[:-400], PDF[:-8]],
    ids=["empty", "svg", "gif", "cut png", "cut jpeg", "cut pdf"],
)
def test_a_document_is_judged_by_its_content(content):
    assert refusal_of(documents.checked, kind="front", content=content).code == "unreadable_document"


def test_mail_that_fails_is_sent_later_and_once(world, settings, mailoutbox):
    submit()
    step, working = Step.objects.get(), settings.EMAIL_BACKEND
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        settings.EMAIL_HOST, settings.EMAIL_PORT = not_listening.getsockname()
        mail.send(step_id=step.id)
    assert Step.objects.get().mail_due_at > timezone.now()

    settings.EMAIL_BACKEND = working
    Step.objects.update(mail_due_at=timezone.now())
    for _ in range(2):
        mail.send(step_id=step.id)
    assert len(mailoutbox) == 1
