"""Running the system: the `portal` command, each role's process, health, backups and the demo's servers."""
