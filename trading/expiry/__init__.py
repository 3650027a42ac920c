"""A contract's end: close-out deadlines, delivery, and quote orders for what has left the screen."""
