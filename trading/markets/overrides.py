"""The products as staff have amended them: holidays, hours, cut-offs, single dates and listings."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, time

from trading.markets.figures import Row
from trading.markets.products import Product
from trading.markets.schedule import calendars, sessions
from trading.markets.schedule.calendars import Calendar


def amended_calendars(holidays: Iterable[Row]) -> dict[str, Calendar]:
    days: dict[str, dict[date, bool]] = {name: {} for name in calendars.NAMES}
    for row in holidays:
        days[row["calendar"]][row["day"]] = row["is_holiday"]
    return {name: Calendar(name, overrides) for name, overrides in days.items()}


def amended(product: Product, calendar: Calendar, tables: Mapping[str, Iterable[Row]]) -> Product:
    def own(table: str) -> list[Row]:
        rows = (row for row in tables.get(table, ()) if row["product"] == product.code)
        return sorted(rows, key=lambda row: row["effective_from"])

    changes = [
        sessions.Change(row["effective_from"], row["effective_until"], sessions.split(row["sessions"]))
        for row in own("hours")
    ]
    published: dict[str, dict[str, date]] = {}
    for row in tables.get("dates", ()):
        published.setdefault(row["contract"], {})[row["kind"]] = row["day"]
    return replace(
        product,
        hours=replace(product.hours, calendar=calendar, changes=changes),
        dates=replace(product.dates, calendar=calendar),
        published=published,
        cut_offs=[(row["effective_from"], time.fromisoformat(row["time"])) for row in own("cut_offs")],
        listings=[*product.listings, *((row["effective_from"], row["is_traded"]) for row in own("listings"))],
    )
