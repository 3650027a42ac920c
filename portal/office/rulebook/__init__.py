"""MXV's dated figures, decisions and measures."""
