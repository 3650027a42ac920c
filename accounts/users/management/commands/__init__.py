"""Management commands for logins. Each is run as `portal manage NAME`."""
