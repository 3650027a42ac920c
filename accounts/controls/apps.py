from typing import Any

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate


class ControlsConfig(AppConfig):
    name = "accounts.controls"

    def ready(self) -> None:
        from accounts.users import events

        post_migrate.connect(_sync_roles, sender=self)
        events.happened.connect(_follow_login)


def _follow_login(**told: Any) -> None:
    from accounts.controls import login_events  # It loads Celery, which most commands do without.

    login_events.follow(**told)


def _sync_roles(**_: Any) -> None:
    from django.contrib.auth.management import create_permissions

    from accounts.controls import roles

    for app in apps.get_app_configs():  # Those listed after this one have none yet.
        create_permissions(app, verbosity=0)
    roles.sync()
