"""Shades of the member's colour that keep text readable (a contrast of 4.5:1), on light and dark pages."""

from collections.abc import Callable
from typing import NamedTuple

USUAL = "#2456d6"
"""The portal's own colour, for a member that has chosen none."""
_WHITE, _BLACK, _DARK_SURFACE = "#ffffff", "#000000", "#131924"


class Shades(NamedTuple):
    text: str
    soft: str
    """A background for `text`."""
    solid: str
    """A button, under white text."""


def light(colour: str) -> Shades:
    strong = _darkened(colour, 0.14)
    return Shades(strong, _lightened(_mixed(colour, _WHITE, 88), 0.85), strong)


def dark(colour: str) -> Shades:
    soft = _first(_mixed(colour, _DARK_SURFACE, 70), _DARK_SURFACE, lambda value: value <= 0.022)
    return Shades(_lightened(colour, 0.35), soft, _darkened(_lightened(colour, 0.13), 0.18))


def stylesheet(colour: str) -> str:
    """It sets the variables of the customer's pages and of the back office."""
    day, night = light(colour), dark(colour)
    office = {
        50: _mixed(day.soft, _WHITE, 50),
        100: day.soft,
        200: _mixed(night.text, _WHITE, 60),
        300: _mixed(night.text, _WHITE, 30),
        400: night.text,
        500: night.text,
        600: day.solid,
        **{weight: _mixed(day.solid, _BLACK, (weight - 600) // 6) for weight in (700, 800, 900, 950)},
    }
    primary = "".join(f"--color-primary-{weight}:{shade};" for weight, shade in office.items())
    return (
        f"html:root{{{_variables(day)}{primary}}}\n"
        f'html:root[data-theme="dark"],html:root.dark{{{_variables(night)}}}\n'
    )


def _variables(shades: Shades) -> str:
    return (
        f"--accent:{shades.text};--accent-solid:{shades.solid};"
        f"--accent-soft:{shades.soft};--o-info-soft:{shades.soft};"
    )


def _darkened(colour: str, most: float) -> str:
    return _first(colour, _BLACK, lambda value: value <= most)


def _lightened(colour: str, least: float) -> str:
    return _first(colour, _WHITE, lambda value: value >= least)


def _first(colour: str, towards: str, will_do: Callable[[float], bool]) -> str:
    """The mix nearest to `colour` whose luminance will do."""
    mixes = (_mixed(colour, towards, percent) for percent in range(101))
    return next(each for each in mixes if will_do(_luminance(each)))


def _mixed(colour: str, other: str, percent: int) -> str:
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(own + (theirs - own) * percent // 100 for own, theirs in pairs).hex()


def _luminance(colour: str) -> float:
    """As WCAG 2 defines it."""
    shares = (channel / 255 for channel in bytes.fromhex(colour[1:]))
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in shares)
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)
