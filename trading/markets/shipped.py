"""The reference data that comes with the package."""

import csv
import tomllib
from collections.abc import Mapping
from dataclasses import asdict
from datetime import date, time
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from trading.markets.contracts import read_months
from trading.markets.figures import CutOff, Fee, Limit, Margin, Policy, Rate, Tax, parse
from trading.markets.products import Expiry, Product
from trading.markets.rulebook import Rulebook
from trading.markets.schedule.calendars import Calendar
from trading.markets.schedule.dates import DateRules
from trading.markets.schedule.sessions import Hours

_DATA = Path(__file__).parent / "data"
TABLES: dict[str, Any] = {
    "margins": Margin,
    "fees": Fee,
    "taxes": Tax,
    "limits": Limit,
    "rates": Rate,
    "policy": Policy,
    "cut_offs": CutOff,
}


@cache
def date_rules() -> dict[str, dict[str, Any]]:
    rules = tomllib.loads((_DATA / "dates.toml").read_text("utf-8"))
    return {name: steps | {"name": name} for name, steps in rules.items()}


@cache
def products(*, sandbox: bool) -> Mapping[str, Product]:
    """A sandbox also trades the products that MXV seems to have delisted."""
    hours, dates = tomllib.loads((_DATA / "hours.toml").read_text("utf-8")), date_rules()
    found, endings = {}, {row["product"]: row for row in _read("expiry")}
    for row in _read("products"):
        steps, venue, ending = dates[row["dates"]], hours[row["hours"]], endings[row["code"]]
        rules = DateRules(**steps | {"calendar": Calendar(steps["calendar"])})
        months, daily_code = read_months(row["months"])
        found[row["code"]] = Product(
            **{
                name: row[name]
                for name in (
                    "code",
                    "name_vi",
                    "name_en",
                    "group",
                    "venue",
                    "size_unit",
                    "quote_unit",
                    "source",
                )
            },
            size=Decimal(row["size"]),
            tick_size=Decimal(row["tick_size"]),
            months=months,
            daily_code=daily_code,
            hours=Hours(rules.calendar, venue["zone"], tuple(venue["sessions"])),
            dates=rules,
            expiry=Expiry(
                is_deliverable=ending["settlement"] == "delivery",
                is_cash_settled=ending["settlement"] == "cash",
                long_weekdays=int(ending["long_weekdays"]),
                short_weekdays=int(ending["short_weekdays"]),
                time=time.fromisoformat(ending["time"]),
                grades_vi=ending["grades_vi"],
                grades_en=ending["grades_en"],
            ),
            listings=[(date.min, sandbox or row["in_production"] == "yes")],
            sample_price=Decimal(row["sample_price"]),
        )
    return found


def rows(table: str) -> list[dict[str, Any]]:
    return [
        row
        | asdict(parse(TABLES[table], row))
        | {"effective_from": date.fromisoformat(row["effective_from"])}
        for row in _read(table)
    ]


@cache
def shipped_rulebook() -> Rulebook:
    """The rulebook from the shipped files alone, with no database and none of staff's figures."""
    return Rulebook(products(sandbox=True), {table: rows(table) for table in TABLES})


def _read(name: str) -> list[dict[str, Any]]:
    with (_DATA / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
