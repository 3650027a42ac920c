"""Each kind of proposal, and the `accounts.controls.procedures.Procedure` that carries it out."""

PROPOSAL_PROCEDURES = {
    "deposit": "trading.treasury.approvals.DEPOSIT",
    "bank_line": "trading.treasury.approvals.ASSIGNMENT",
    "withdrawal": "trading.treasury.approvals.PAYMENT",
    "return": "trading.treasury.approvals.RETURN",
    "adjustment": "trading.treasury.approvals.ADJUSTMENT",
    "bank_account": "trading.treasury.approvals.BANK_ACCOUNT",
}
