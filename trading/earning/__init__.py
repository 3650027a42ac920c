"""What the member earns: each day's totals, the report over them, and introducers' commission."""
