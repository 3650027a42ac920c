"""A real exchange in small, for the sandbox and the tests."""
