"""Controls on staff: a second person, roles, brokerage members and the audit trail."""
