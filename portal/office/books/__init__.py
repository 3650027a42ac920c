"""The ledger, the member's books and its transfers."""
