from accounts.users import lockout
from accounts.users.management.base import LoginCommand
from accounts.users.models import User


class Command(LoginCommand):
    help = "Forget a login's wrong passwords and codes."

    def perform(self, user: User) -> str:
        lockout.unlock(username=user.username)
        return f"{user} is not locked out."
