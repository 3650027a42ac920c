"""Proposals, audit events, brokerage members and withdrawals' waits."""

from accounts.controls.models.audit import AuditEvent
from accounts.controls.models.brokers import Agent, Broker
from accounts.controls.models.proposals import Proposal
from accounts.controls.models.uploads import Upload
from accounts.controls.models.waits import WithdrawalWait

__all__ = ["Agent", "AuditEvent", "Broker", "Proposal", "Upload", "WithdrawalWait"]
