from importlib import import_module

from django.apps import AppConfig

from accounts.core.db.threads import keep_connections_by_thread


class PortalConfig(AppConfig):
    name = "portal"

    def ready(self) -> None:
        keep_connections_by_thread()
        import_module("portal.celery")  # So that every role queues its tasks on our broker.
