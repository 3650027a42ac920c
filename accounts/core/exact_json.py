"""JSON that gives decimals, dates and times back as they went in, and takes no float."""

import json
from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NoReturn

_READERS: dict[str, Callable[[str], object]] = {
    "$decimal": Decimal,
    "$time": datetime.fromisoformat,
    "$date": date.fromisoformat,
}


class Encoder(json.JSONEncoder):
    def default(self, o: Any) -> Any:
        match o:
            case Decimal():
                return {"$decimal": f"{o:f}"}
            case datetime():
                return {"$time": o.isoformat()}
            case date():
                return {"$date": o.isoformat()}
        return super().default(o)


class Decoder(json.JSONDecoder):
    def __init__(self, **options: Any) -> None:
        super().__init__(object_hook=_read, parse_float=_refuse, **options)


def as_stored(value: Any) -> Any:
    """The value as the database would give it back: a tuple becomes a list, and a key a string."""
    return json.loads(json.dumps(value, cls=Encoder), cls=Decoder)


def _read(found: dict[str, Any]) -> Any:
    tag = next(iter(found), "")
    return _READERS[tag](found[tag]) if len(found) == 1 and tag in _READERS else found


def _refuse(written: str) -> NoReturn:
    raise TypeError(f"{written} is a float. Use a Decimal.")
