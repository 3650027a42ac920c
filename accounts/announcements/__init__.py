"""The text of announcements, which notices refer to. `trading.outreach` sends them."""
