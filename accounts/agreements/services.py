"""Drafting, publishing and accepting the member's texts (Decree 158/2006, Art. 45; Law 91/2025)."""

import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from accounts.agreements import pdf, selectors
from accounts.agreements.models import Acceptance, Agreement
from accounts.core import clock
from accounts.core.days import VIETNAM
from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.core.redis import rate_limits
from accounts.core.refusals import Reason, Unavailable
from accounts.customers.locking import locked
from accounts.member.selectors import profile
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.clients import Client
from accounts.users.models import User

LONGEST = 100_000
COPIES_A_MINUTE = 10

NO_TEXT = Reason("bad_text", _("The Vietnamese text is needed."), because="empty")
TOO_LONG = Reason("bad_text", _("A text may have {most:number} characters at most."), because="long")
UNPRINTABLE = Reason(
    "bad_text",
    _("The PDF cannot show the character {character} in line {line}. Replace it."),
    because="character",
)
SAME_TEXT = Reason("same_text", _("This is the text that is already in force."))
AGREEMENTS_BUSY = Reason(
    "agreements_busy", _("Somebody else is changing this text. Nothing was done; try again."), Unavailable
)
AGREEMENT_CHANGED = Reason(
    "agreement_changed", _("The contract or the privacy notice has changed. Read it and accept it again.")
)
SIGNED_IN_FUTURE = Reason("signed_in_future", _("The date of signing cannot be in the future."))


@dataclass(frozen=True, kw_only=True)
class Consent:
    """The boxes that an applicant ticked."""

    agreement_ids: Collection[int]
    language: str
    client: Client


@transaction.atomic
def draft(*, kind: str, text_vi: str, text_en: str = "", by: User) -> Agreement:
    """It replaces the kind's last draft under a new id, so that nobody publishes an unseen text."""
    text_vi, text_en = _tidy(text_vi), _tidy(text_en)
    if not text_vi:
        raise NO_TEXT()
    _lock()
    if selectors.in_force().filter(kind=kind, text_vi=text_vi, text_en=text_en).exists():
        raise SAME_TEXT()
    Agreement.objects.filter(kind=kind, version=None).delete()
    return Agreement.objects.create(kind=kind, text_vi=text_vi, text_en=text_en, by=by)


@transaction.atomic
def publish(*, agreement_id: int, by: User) -> Agreement:
    """From now on applicants must accept it, and customers are asked to. Publishing twice does no more."""
    _lock()
    agreement = Agreement.objects.get(id=agreement_id)
    if agreement.version is None:
        agreement.version = selectors.published().filter(kind=agreement.kind).count() + 1
        agreement.member = f"{profile().name} ({settings.MEMBER_CODE})"
        agreement.published_at, agreement.by = clock.now(), by
        agreement.save()
    return agreement


def accept(*, account_id: int, agreement_id: int, language: str, method: str, client: Client) -> Acceptance:
    """Accepting again gives the first acceptance."""
    return _accept(account_id, agreement_id, language, method=method, **_origin(client))


def record_paper(
    *, account_id: int, agreement_id: int, language: str, signed_on: date, reference: str, by: User
) -> Acceptance:
    if signed_on > clock.now().astimezone(VIETNAM).date():
        raise SIGNED_IN_FUTURE()
    proof = {"signed_on": signed_on, "reference": reference, "recorded_by": by}
    return _accept(account_id, agreement_id, language, method=Acceptance.Method.PAPER, **proof)


def accept_on_application(*, application_id: int, name: str, id_number: str, consent: Consent) -> None:
    """Call it in the application's transaction. Every text in force must have been ticked."""
    agreements = selectors.in_force()
    if {each.id for each in agreements} != set(consent.agreement_ids):
        raise AGREEMENT_CHANGED()
    for agreement in agreements:
        Acceptance.objects.create(
            agreement=agreement,
            application_id=application_id,
            name=name,
            id_number=id_number,
            language=agreement.language_for(consent.language),
            method=Acceptance.Method.APPLICATION,
            time=clock.now(),
            **_origin(consent.client),
        )


def own_copy(*, acceptance: Acceptance) -> tuple[str, bytes]:
    """The PDF's name and content, for whoever accepted. A long text is slow to lay out, so it is rationed."""
    limit = min(settings.REQUESTS_PER_MINUTE, COPIES_A_MINUTE)
    rate_limits.count(what="accepted copy", who=str(acceptance.id), per_minute=limit)
    return acceptance.agreement.file_name, pdf.of_acceptance(acceptance)


def _accept(account_id: int, agreement_id: int, language: str, **proof: Any) -> Acceptance:
    agreement = selectors.published().get(id=agreement_id)
    with locked(account_id) as account:
        if first := Acceptance.objects.filter(account=account, agreement=agreement).first():
            return first
        if not selectors.in_force().filter(id=agreement.id).exists():
            raise AGREEMENT_CHANGED()
        is_contract = agreement.kind == Agreement.Kind.CONTRACT
        notify(
            account,
            kinds.CONTRACT_ACCEPTED if is_contract else kinds.PRIVACY_ACCEPTED,
            version=agreement.version,
        )
        return Acceptance.objects.create(
            agreement=agreement,
            account=account,
            name=account.customer.name,
            id_number=account.customer.id_number,
            language=agreement.language_for(language),
            time=clock.now(),
            **proof,
        )


def _origin(client: Client) -> dict[str, str]:
    return {"address": client.address, "device": client.name}


def _lock() -> None:
    lock_for_transaction("agreements", busy=AGREEMENTS_BUSY)


def _tidy(pasted: str) -> str:
    """Composed accents and plain spaces, so that the screen and the PDF show the same."""
    if len(pasted) > LONGEST:
        raise TOO_LONG(most=LONGEST)
    lines = [" ".join(line.split()) for line in unicodedata.normalize("NFC", pasted).splitlines()]
    for number, line in enumerate(lines, 1):
        if missing := set(line) - pdf.printable():
            raise UNPRINTABLE(character=f"U+{ord(min(missing)):04X}", line=number)
    return "\n".join(lines).strip()
