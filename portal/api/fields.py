"""How money, prices and times are written on the wire."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import datetime
from decimal import Decimal
from functools import cache
from operator import attrgetter
from typing import Any

from django.core.validators import RegexValidator
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers
from rest_framework.request import Request

from accounts.core.money import MAX_VND, spell
from trading.markets.selectors import rulebook


class ApiSerializer(serializers.Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        """A code or an identity number that was sent as a number may have lost its leading zeros."""
        given = data.items() if isinstance(data, dict) else ()
        numbers = [name for name, value in given if isinstance(value, int | Decimal)]
        if wrong := [name for name in numbers if isinstance(self.fields.get(name), serializers.CharField)]:
            raise serializers.ValidationError({name: [_("Send it as a string.")] for name in wrong})
        return super().to_internal_value(data)


BODY_KEY = "portal.body"
"""The key in `request.META` of the serializer, the body and its validated values, for the audit trail."""

KEY_SYNTAX = re.compile(r"\A[!-~]{1,64}\Z")
validate_key = RegexValidator(KEY_SYNTAX, _("Use 1 to 64 ASCII characters, with no spaces."))


def read(serializer: type[ApiSerializer], request: Request) -> dict[str, Any]:
    valid: dict[str, Any] = {}
    request.META[BODY_KEY] = (serializer, request.data, valid)
    valid |= validate(serializer, request.data)
    return valid.copy()


class IgnoredFields(serializers.ListField):
    """Only for the schema: a view adds it to its answer by `ignored`."""

    def __init__(self) -> None:
        told = "In the answer to a request that had unknown fields: their names."
        super().__init__(child=serializers.CharField(), required=False, help_text=told)


def ignored(serializer: type[ApiSerializer], request: Request) -> dict[str, list[str]]:
    """For the answer to a valid request: the fields that `serializer` does not know, if there are any."""
    names = list(_unknown(_built(serializer), request.data))
    return {"ignored_fields": names} if names else {}


def _unknown(field: object, given: Any, path: str = "") -> Iterator[str]:
    if isinstance(field, ApiSerializer) and isinstance(given, Mapping):
        for name, value in given.items():
            if name not in field.fields:
                yield f"{path}{name}"
            elif isinstance(value, list | dict):
                yield from _unknown(field.fields[name], value, f"{path}{name}.")
    elif isinstance(field, serializers.ListField) and isinstance(given, list):
        for index, value in enumerate(given):
            yield from _unknown(field.child, value, f"{path}{index}.")


def validate(serializer: type[ApiSerializer], data: object) -> dict[str, Any]:
    try:
        return dict(_built(serializer).run_validation(data))
    except serializers.ValidationError as error:
        raise serializers.ValidationError(serializers.as_serializer_error(error)) from None


def asked(request: Request, name: str, field: serializers.Field[Any, Any, Any, Any]) -> Any:
    """One parameter of the query, or None."""
    if (given := request.query_params.get(name)) is None:
        return None
    try:
        return field.run_validation(given)
    except serializers.ValidationError as error:
        raise serializers.ValidationError({name: error.detail}) from None


def write(serializer: type[ApiSerializer], value: object) -> dict[str, Any]:
    """A faster `serializer(value).data`, which does not work out each field's source again."""
    if isinstance(value, Mapping):
        return _built(serializer).to_representation(value)
    written = {}
    for name, find, spell_out in _writers(serializer):
        found = find(value)
        written[name] = None if found is None else spell_out(found)
    return written


@cache
def _writers(serializer: type[ApiSerializer]) -> list[tuple[str, Callable[[Any], Any], Callable[[Any], Any]]]:
    def finder(field: serializers.Field[Any, Any, Any, Any]) -> Callable[[Any], Any]:
        is_plain = (
            type(field).get_attribute is serializers.Field.get_attribute and len(field.source_attrs) == 1
        )
        return attrgetter(field.source_attrs[0]) if is_plain else field.get_attribute

    return [
        (name, finder(field), field.to_representation)
        for name, field in _built(serializer).fields.items()
        if not isinstance(field, IgnoredFields)
    ]


@cache
def _built(serializer: type[ApiSerializer]) -> ApiSerializer:
    """A cached instance: building a serializer costs more than using one, and use does not change it."""
    built = serializer()
    built.fields  # noqa: B018  # Made now, before another thread can see them half made.
    return built


def choice(values: Iterable[str], **options: Any) -> serializers.ChoiceField:
    return serializers.ChoiceField([str(value) for value in values], **options)


class Number(serializers.Field[Decimal, Any, str, Any]):
    """An exact decimal."""

    default_error_messages = {
        "invalid": _("Write a number with at most %(digits)d digits before the point and 8 after it.")
    }
    syntax = re.compile(r"\A-?[0-9]{1,20}(\.[0-9]{1,20})?\Z")
    digits = 9

    def to_internal_value(self, data: Any) -> Decimal:
        if self.syntax.match(str(data)):
            number = Decimal(str(data))
            if abs(number) < 10**self.digits and number == round(number, 8):
                return number
        raise serializers.ValidationError(self.error_messages["invalid"] % {"digits": self.digits})

    def to_representation(self, value: Decimal) -> str:
        return spell(value)


class Ratio(Number):
    def to_representation(self, value: Decimal) -> str:
        return spell(value, 2)


class Price(Number):
    """Written to the places of the tick of the `contract` beside it."""

    def get_attribute(self, instance: Any) -> Any:
        value = super().get_attribute(instance)
        code = instance["contract"] if isinstance(instance, dict) else instance.contract
        return (
            None if value is None else spell(Decimal(value), rulebook().contract(code).product.price_places)
        )

    def to_representation(self, value: Any) -> str:
        return str(value)


class Vnd(serializers.Field[int, Any, str, Any]):
    default_error_messages = {
        "invalid": _("Write a whole number of dong, from %(least)d to %(most)d, with no separators.")
    }
    # "50.000" means fifty thousand to a Vietnamese writer, so it is refused rather than read as 50.
    syntax = re.compile(r"\A[0-9]{1,20}(\.00?)?\Z")

    def __init__(self, *, least: int = 1, **options: Any) -> None:
        super().__init__(**options)
        self.least = least

    def to_internal_value(self, data: Any) -> int:
        if self.syntax.match(str(data)) and self.least <= (amount := int(Decimal(str(data)))) <= MAX_VND:
            return amount
        raise serializers.ValidationError(
            self.error_messages["invalid"] % {"least": self.least, "most": MAX_VND}
        )

    def to_representation(self, value: int) -> str:
        return str(value)


class Moment(serializers.DateTimeField):
    """A time that a caller gives. Without an offset it would be a guess."""

    def enforce_timezone(self, value: datetime) -> datetime:
        if value.tzinfo is None:
            raise serializers.ValidationError(_("Give the time with its offset, such as +07:00."))
        return super().enforce_timezone(value)
