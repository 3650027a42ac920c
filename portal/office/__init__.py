"""The back office: shared parts in `ui`, and one package for each subject in `subjects.NAMES`."""
