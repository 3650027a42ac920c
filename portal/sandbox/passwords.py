from django.utils.crypto import salted_hmac


def sample_password(who: str) -> str:
    """The same at every start of one sandbox, and different in every other."""
    return f"demo-{salted_hmac('sample password', who, algorithm='sha256').hexdigest()[:8]}"
