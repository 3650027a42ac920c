from accounts.users.models import PushChoice, User


def muted_topics(*, user: User) -> list[str]:
    choice = PushChoice.objects.filter(user=user).first()
    return choice.muted if choice else []
