"""Each kind of proposal, and the `accounts.controls.procedures.Procedure` that carries it out."""

PROPOSAL_PROCEDURES = {
    "settlement_prices": "trading.settlement.price_proposals.PROCEDURE",
    "quote_order": "trading.expiry.proposals.QUOTE_ORDER",
    "delivery": "trading.expiry.proposals.DELIVERY",
    "decision": "trading.risk.decision_proposals.PROCEDURE",
    "customer_import": "trading.settlement.customer_import.proposing.PROCEDURE",
    "deposit": "trading.treasury.approvals.DEPOSIT",
    "bank_line": "trading.treasury.approvals.ASSIGNMENT",
    "withdrawal": "trading.treasury.approvals.PAYMENT",
    "return": "trading.treasury.approvals.RETURN",
    "adjustment": "trading.treasury.approvals.ADJUSTMENT",
    "missed_fill": "trading.orders.recovery.MISSED_FILL",
    "order_end": "trading.orders.recovery.ORDER_END",
    "product_symbol": "trading.exchange.services.PRODUCT_SYMBOL",
    "bank_account": "trading.treasury.approvals.BANK_ACCOUNT",
    "restatement": "trading.settlement.restating.proposals.PROCEDURE",
    "final_settlement": "trading.settlement.final_prices.PROCEDURE",
    "deposit_move": "trading.treasury.bank_approvals.DEPOSIT_MOVE",
    "bank_entry": "trading.treasury.bank_approvals.BANK_ENTRY",
    "deficit_cover": "trading.treasury.bank_approvals.DEFICIT_COVER",
}
