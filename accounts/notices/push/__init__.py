"""Web push: notices that reach a browser while it is closed."""
