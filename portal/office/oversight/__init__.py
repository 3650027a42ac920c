"""The audit trail, breaks and trade corrections."""
