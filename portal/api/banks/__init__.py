"""The list of banks, and the webhooks of the suppliers that watch the member's bank account."""
