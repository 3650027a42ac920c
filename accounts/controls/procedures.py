"""How a kind of proposal is checked, shown and carried out.

To add a kind, define a `Procedure` in the package that owns its effect, name it in
`settings.PROPOSAL_PROCEDURES`, and propose with `proposals.submit`.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.conf import settings
from django.utils.module_loading import import_string

from accounts.controls.comparisons import Row
from accounts.customers.locking import locked
from accounts.funding.bank_lock import bank_lock
from accounts.users.models import User

if TYPE_CHECKING:
    from accounts.controls.models import Proposal

Effect = Callable[["Proposal", User], object]


def account_lock(proposal: "Proposal") -> AbstractContextManager[object]:
    return locked(proposal.account_id) if proposal.account_id else nullcontext()


@contextmanager
def bank_and_account_locks(proposal: "Proposal") -> Iterator[None]:
    with bank_lock(), account_lock(proposal):
        yield


@dataclass(frozen=True, kw_only=True)
class Procedure:
    permission: str
    """Both people must hold it."""
    carry_out: Effect
    """Runs in the approval's transaction, as the approver. After a refusal the proposal still waits."""
    rows: Callable[["Proposal"], Iterable[Row]] = lambda proposal: ()
    """What both people see. It only reads, and must work on a draft and on a proposal that is out of date."""
    check: Callable[["Proposal"], object] | None = None
    """Refuses a draft that could not be approved now. Without it, `carry_out` is run and rolled back."""
    lock: Callable[["Proposal"], AbstractContextManager[object]] = account_lock
    """Held around proposing and deciding. An effect on two accounts must take both here."""
    is_keyed: bool = False
    """The subject is an idempotency key: repeating it gives the first proposal, even after its decision."""


def of(kind: str) -> Procedure:
    procedure: Procedure = import_string(settings.PROPOSAL_PROCEDURES[kind])
    return procedure


def permissions() -> dict[str, str]:
    return {kind: of(kind).permission for kind in settings.PROPOSAL_PROCEDURES}
