from dataclasses import asdict, dataclass

from django.db.models import Max
from django.utils.translation import gettext_lazy as _

from accounts.announcements.models import Announcement
from accounts.core import clock
from accounts.core.refusals import IDEMPOTENCY_CONFLICT, Reason
from accounts.notices.models import Notice
from accounts.users.models import User
from trading.outreach.models import PhoneCall
from trading.outreach.selectors import audience

NO_AUDIENCE = Reason("no_audience", _("No customer would get this announcement."))
ALREADY_FINISHED = Reason("announcement_finished", _("This announcement is no longer being sent."))


@dataclass(frozen=True, kw_only=True)
class Draft:
    subject_vi: str
    text_vi: str
    subject_en: str
    text_en: str
    product: str = ""


def announce(*, draft: Draft, key: str, by: User) -> Announcement:
    """Store it for a worker to send. Repeating the key gives the first announcement."""
    if not Announcement.objects.filter(key=key).exists() and not audience(draft.product).exists():
        raise NO_AUDIENCE()
    newest_notice = Notice.objects.aggregate(id=Max("id", default=0))["id"]
    fields = asdict(draft) | {"time": clock.now(), "by": by, "last_notice_id": newest_notice}
    announcement, _is_new = Announcement.objects.get_or_create(key=key, defaults=fields)
    if any(getattr(announcement, name) != value for name, value in asdict(draft).items()):
        raise IDEMPOTENCY_CONFLICT(key=key)
    return announcement


def stop_announcement(*, announcement_id: int) -> None:
    """Send no more of it. Customers who have it already keep it."""
    running = Announcement.objects.filter(id=announcement_id, finished_at=None)
    if not running.update(is_stopped=True, finished_at=clock.now()):
        raise ALREADY_FINISHED()


def log_phone_call(*, margin_call_id: int, phone: str, outcome: str, note: str = "", by: User) -> PhoneCall:
    return PhoneCall.objects.create(
        margin_call_id=margin_call_id, phone=phone, outcome=outcome, note=note, time=clock.now(), by=by
    )
