"""What the member offers: adding products, confirming their margins and fees, and telling of increases."""
