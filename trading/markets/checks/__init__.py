"""The check that every price passes before anything is valued at it. It imports no Django."""
