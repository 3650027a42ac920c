from accounts.users import factors
from accounts.users.management.base import LoginCommand
from accounts.users.models import User


class Command(LoginCommand):
    help = "Remove a login's second factor, and end its sessions and tokens."

    def perform(self, user: User) -> str:
        factors.reset(user=user, by=None)
        return f"{user} has no second factor now, and is signed out everywhere."
