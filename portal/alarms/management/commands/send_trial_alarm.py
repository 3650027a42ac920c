from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils import translation

from accounts.core.refusals import Refusal
from portal.alarms import services


class Command(BaseCommand):
    help = "Have the worker send a trial alarm to everybody who would get a real one."

    @translation.override("en")
    def handle(self, **options: Any) -> str:
        try:
            recipients = services.raise_trial(asked_by="")
        except Refusal as refusal:
            raise CommandError(refusal.detail) from refusal
        return f"The worker will send it within a minute to {', '.join(each.address for each in recipients)}."
