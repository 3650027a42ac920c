"""Changes to an account that depend on its margin: withdrawals, their approval, and closing the account."""
