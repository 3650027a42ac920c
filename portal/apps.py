import threading
from importlib import import_module

from django.apps import AppConfig
from django.db import connections


class PortalConfig(AppConfig):
    name = "portal"

    def ready(self) -> None:
        # Django's store also tells coroutines apart, which is slow. None of ours touches the database.
        connections._connections = threading.local()  # type: ignore[attr-defined]
        import_module("portal.celery")  # So that every role queues its tasks on our broker.
