from typing import Any

from django.core.management import BaseCommand, CommandError

from accounts.core import encryption


class Command(BaseCommand):
    help = (
        "Encrypt second-factor keys and identity documents again, under the first of PORTAL_ENCRYPTION_KEYS."
    )

    def handle(self, **options: Any) -> str:
        done, unreadable = encryption.rotate()
        if unreadable:
            raise CommandError(f"Encrypted {done} values again, but no key opens: {', '.join(unreadable)}.")
        return f"Encrypted {done} values again. The older keys are now needed only for older backups."
