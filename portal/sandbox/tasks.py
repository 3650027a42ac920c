from celery import shared_task

from accounts.users.models import User
from portal.sandbox.history import services
from trading.charts import invented


@shared_task
def invent_business(staff_id: int) -> None:
    """The charts' past comes first, so that the invented trades lie on it."""
    invented.invent_history()
    services.invent(by=User.objects.get(id=staff_id))
