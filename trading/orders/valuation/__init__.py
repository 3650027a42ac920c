"""An account's portfolio, and what it is worth at given prices."""
