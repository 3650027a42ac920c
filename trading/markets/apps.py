from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class MarketsConfig(AppConfig):
    name = "trading.markets"

    def ready(self) -> None:
        post_migrate.connect(_load, sender=self)


def _load(**_: Any) -> None:
    from trading.markets.services import load_shipped_figures

    load_shipped_figures()
