"""Proposals, audit events and brokerage members."""

from accounts.controls.models.audit import AuditEvent
from accounts.controls.models.brokers import Agent, Broker
from accounts.controls.models.proposals import Proposal
from accounts.controls.models.uploads import Upload

__all__ = ["Agent", "AuditEvent", "Broker", "Proposal", "Upload"]
