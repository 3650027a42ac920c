from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import translation

from accounts.core.refusals import Refusal
from accounts.users.models import User


class LoginCommand(BaseCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")

    def perform(self, user: User) -> str:
        raise NotImplementedError

    def handle(self, username: str, **options: Any) -> str:
        user = User.objects.filter(username=username).first()
        if user is None:
            raise CommandError(f"No login is named {username!r}.")
        try:
            return self.perform(user)
        except Refusal as refusal:
            with translation.override("en"):
                raise CommandError(refusal.detail) from refusal
