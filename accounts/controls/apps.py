from typing import Any

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate


class ControlsConfig(AppConfig):
    name = "accounts.controls"

    def ready(self) -> None:
        post_migrate.connect(_sync_roles, sender=self)


def _sync_roles(**_: Any) -> None:
    from django.contrib.auth.management import create_permissions

    from accounts.controls import roles

    for app in apps.get_app_configs():  # Those listed after this one have none yet.
        create_permissions(app, verbosity=0)
    roles.sync()
