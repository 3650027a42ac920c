"""Proposing an act, and a second person's decision. Each kind's `Procedure` carries it out."""

from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from accounts.controls import comparisons, procedures
from accounts.controls.models import Proposal
from accounts.controls.procedures import Effect
from accounts.core import clock, exact_json
from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.core.refusals import IDEMPOTENCY_CONFLICT, Reason, Unavailable
from accounts.users.models import User

SAME_PERSON = Reason("same_person", _("You proposed this, so another member of staff must approve it."))
PROPOSAL_DECIDED = Reason("proposal_decided", _("This proposal no longer waits for a decision."))
ALREADY_PROPOSED = Reason(
    "already_proposed", _("Proposal #{proposal} is about the same thing, on other terms. Decide on it first.")
)
PROPOSAL_BUSY = Reason(
    "proposal_busy", _("Somebody else is working on this proposal. Nothing was done; try again."), Unavailable
)

Kind = Proposal.Kind
Status = Proposal.Status

_TERMS = (
    "account_id",
    "amount",
    "separate",
    "against",
    "bank_name",
    "bank_account_number",
    "reason",
    "terms",
)


def draft(kind: Kind, subject: object, by: User, **fields: Any) -> Proposal:
    """Not yet saved. `fields` are the model's, such as `account_id`, `amount`, `reason` and `terms`."""
    return Proposal(kind=kind, subject=str(subject), proposed_by=by, **fields)


def submit(kind: Kind, subject: object, by: User, **fields: Any) -> Proposal:
    return propose(draft(kind, subject, by, **fields))


def digest(*parts: object) -> str:
    """A subject made of several values, however long."""
    return sha256("\n".join(map(str, parts)).encode()).hexdigest()


def propose(draft: Proposal, effect: Effect | None = None) -> Proposal:
    """Proposing the same again gives the first. What could not be approved just now is refused."""
    procedure, draft.terms = procedures.of(draft.kind), exact_json.as_stored(draft.terms)
    with _locked(draft):
        if first := _first(draft):
            return first
        draft.time = clock.now()
        if procedure.check:
            procedure.check(draft)
        else:
            with transaction.atomic():  # A rehearsal, so that proposing and approving make the same checks.
                (effect or procedure.carry_out)(draft, draft.proposed_by)
                transaction.set_rollback(True)
        draft.save()
    return draft


def approve(effect: Effect | None = None, *, proposal_id: int, by: User) -> Proposal:
    """Make every check again, and do it. After a refusal the proposal still waits."""
    with _waiting(proposal_id) as proposal:
        if proposal.proposed_by_id == by.id:
            raise SAME_PERSON()
        _decide(proposal, Status.APPROVED, by)
        (effect or procedures.of(proposal.kind).carry_out)(proposal, by)
    return proposal


def reject(*, proposal_id: int, by: User, reason: str) -> Proposal:
    """Its own proposer can only take it back."""
    with _waiting(proposal_id) as proposal:
        _decide(proposal, Status.DROPPED if proposal.proposed_by_id == by.id else Status.REJECTED, by, reason)
    return proposal


def drop_payment(*, withdrawal_id: int, by: User) -> None:
    """Call it under the account's lock, as the withdrawal is released."""
    for proposal in Proposal.objects.filter(withdrawal=withdrawal_id, status=Status.WAITING):
        _decide(proposal, Status.DROPPED, by)


def drop(*, kind: Kind, subject: object, by: User) -> None:
    """Drop what waits about a subject that no longer exists. Call it under the kind's lock."""
    for proposal in Proposal.objects.filter(kind=kind, subject=str(subject), status=Status.WAITING):
        _decide(proposal, Status.DROPPED, by)


def is_waiting(kind: Kind, subject: object) -> bool:
    return Proposal.objects.filter(kind=kind, subject=str(subject), status=Status.WAITING).exists()


def may_decide(user: User, proposal: Proposal) -> bool:
    return user.has_perms(["controls.change_proposal", procedures.of(proposal.kind).permission])


def kinds_decided_by(user: User) -> list[str]:
    return [kind for kind in procedures.permissions() if may_decide(user, Proposal(kind=kind))]


def rows(proposal: Proposal) -> list[comparisons.Row]:
    """Beside today's figures while it waits, and afterwards as they stood at the decision."""
    if proposal.status == Status.WAITING:
        return list(procedures.of(proposal.kind).rows(proposal))
    return comparisons.in_readers_language(proposal.seen)


def _first(draft: Proposal) -> Proposal | None:
    is_keyed = procedures.of(draft.kind).is_keyed
    earlier = Proposal.objects.filter(kind=draft.kind, subject=draft.subject)
    first = (earlier if is_keyed else earlier.filter(status=Status.WAITING)).first()
    if first and any(getattr(first, name) != getattr(draft, name) for name in _TERMS):
        raise IDEMPOTENCY_CONFLICT(key=draft.subject) if is_keyed else ALREADY_PROPOSED(proposal=first.id)
    return first


@contextmanager
def _locked(proposal: Proposal) -> Iterator[None]:
    """One transaction that holds the kind's own locks, and then the subject's, as it may have no account."""
    with transaction.atomic(), procedures.of(proposal.kind).lock(proposal):
        lock_for_transaction(f"proposal {proposal.kind} {proposal.subject}", busy=PROPOSAL_BUSY)
        yield


@contextmanager
def _waiting(proposal_id: int) -> Iterator[Proposal]:
    proposal = Proposal.objects.get(id=proposal_id)
    with _locked(proposal):
        proposal.refresh_from_db()
        if proposal.status != Status.WAITING:
            raise PROPOSAL_DECIDED(proposal_status=proposal.status)
        yield proposal


def _decide(proposal: Proposal, status: str, by: User, objection: str = "") -> None:
    proposal.seen = comparisons.in_every_language(lambda: rows(proposal))
    proposal.status, proposal.objection = status, objection
    proposal.decided_at, proposal.decided_by = clock.now(), by
    proposal.save(update_fields=["status", "objection", "decided_at", "decided_by", "seen"])
