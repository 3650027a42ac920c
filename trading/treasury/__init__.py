"""Acts on an account's money that need its margin: withdrawals, approvals and closing the account."""
