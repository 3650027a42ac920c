from functools import lru_cache

from accounts.announcements.models import Announcement


@lru_cache(maxsize=256)
def text_of(announcement_id: int) -> Announcement:
    """Cached for the life of the process, so read only its subjects and texts, which never change."""
    return Announcement.objects.get(id=announcement_id)
