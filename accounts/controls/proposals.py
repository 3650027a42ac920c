"""Proposing an act, and a second person's decision. `trading.treasury.approvals` carries each kind out."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from accounts.controls.models import Proposal
from accounts.core import clock
from accounts.core.refusals import IDEMPOTENCY_CONFLICT, Reason
from accounts.customers.locking import locked
from accounts.funding.bank_lock import bank_lock
from accounts.users.models import User

SAME_PERSON = Reason("same_person", _("You proposed this, so another member of staff must approve it."))
PROPOSAL_DECIDED = Reason("proposal_decided", _("This proposal no longer waits for a decision."))
ALREADY_PROPOSED = Reason(
    "already_proposed", _("Proposal #{proposal} is about the same thing, on other terms. Decide on it first.")
)

Effect = Callable[[Proposal, User], object]
Kind, Status = Proposal.Kind, Proposal.Status

_TERMS = ("account_id", "amount", "separate", "against", "bank_name", "bank_account_number", "reason")


def propose(draft: Proposal, effect: Effect) -> Proposal:
    """Proposing the same again gives the first. What could not be approved just now is refused."""
    with bank_lock(), locked(draft.account_id):
        if first := _first(draft):
            return first
        with transaction.atomic():  # A rehearsal, so that proposing and approving make the very same checks.
            effect(draft, draft.proposed_by)
            transaction.set_rollback(True)
        draft.time = clock.now()
        draft.save()
    return draft


def approve(effect: Effect, *, proposal_id: int, by: User) -> Proposal:
    with _waiting(proposal_id) as proposal:
        if proposal.proposed_by_id == by.id:
            raise SAME_PERSON()
        _decide(proposal, Status.APPROVED, by)
        effect(proposal, by)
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


def may_decide(user: User, proposal: Proposal) -> bool:
    return user.has_perms(["controls.change_proposal", Proposal.NEEDS[proposal.kind]])


def _first(draft: Proposal) -> Proposal | None:
    is_keyed = draft.kind == Kind.ADJUSTMENT
    earlier = Proposal.objects.filter(kind=draft.kind, subject=draft.subject)
    first = (earlier if is_keyed else earlier.filter(status=Status.WAITING)).first()
    if first and any(getattr(first, name) != getattr(draft, name) for name in _TERMS):
        raise IDEMPOTENCY_CONFLICT(key=draft.subject) if is_keyed else ALREADY_PROPOSED(proposal=first.id)
    return first


@contextmanager
def _waiting(proposal_id: int) -> Iterator[Proposal]:
    proposal = Proposal.objects.get(id=proposal_id)
    with bank_lock(), locked(proposal.account_id):
        proposal.refresh_from_db()
        if proposal.status != Status.WAITING:
            raise PROPOSAL_DECIDED(proposal_status=proposal.status)
        yield proposal


def _decide(proposal: Proposal, status: str, by: User, objection: str = "") -> None:
    proposal.status, proposal.objection = status, objection
    proposal.decided_at, proposal.decided_by = clock.now(), by
    proposal.save(update_fields=["status", "objection", "decided_at", "decided_by"])
