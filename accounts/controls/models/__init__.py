from accounts.controls.models.proposals import Proposal

__all__ = ["Proposal"]
