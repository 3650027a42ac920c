"""URL path converters."""

from django.urls import register_converter

from portal.api.files import TYPES
from trading.settlement.statements import Period


class PeriodConverter:
    regex = "[12][0-9]{3}-[0-9]{2}(?:-[0-9]{2})?"
    to_python = staticmethod(Period.parse)
    to_url = staticmethod(str)


class FileKind:
    regex = "|".join(TYPES)
    to_python = to_url = staticmethod(str)


register_converter(PeriodConverter, "period")
register_converter(FileKind, "file_kind")
