"""What must stay in step with the code."""

import re
from io import BytesIO
from pathlib import Path

from babel.messages.extract import extract
from babel.messages.pofile import read_po
from django.core.management import call_command
from django.utils.translation.template import templatize

ROOT = Path(__file__).parents[1]
KEYWORDS = {
    **dict.fromkeys(["_", "gettext", "gettext_lazy", "gettext_noop"]),
    **dict.fromkeys(["ngettext", "ngettext_lazy"], (1, 2)),
    **dict.fromkeys(["pgettext", "pgettext_lazy"], ((1, "c"), 2)),
}


def texts():
    sources = [
        path.read_text()
        for package in ("accounts", "trading", "portal")
        for path in (ROOT / package).rglob("*.py")
    ]
    for path in (ROOT / "templates").rglob("*.*"):
        sources.append("\n".join(line.strip() for line in templatize(path.read_text()).splitlines()))
    for source in sources:
        for _, text, _, context in extract("python", BytesIO(source.encode()), KEYWORDS):
            yield context, text if isinstance(text, str) else text[0]


def placeholders(text):
    return sorted(re.findall(r"\{[^}]*}|%\(\w+\)[sd]", text))


def test_every_text_exists_in_vietnamese_with_the_same_values():
    with (ROOT / "locale/vi/LC_MESSAGES/django.po").open("rb") as file:
        catalog = read_po(file)
    wanted, faulty = set(texts()), []
    for context, text in wanted:
        message = catalog.get(text, context)
        vietnamese = (
            message and not message.fuzzy and (message.string[0] if message.pluralizable else message.string)
        )
        if not vietnamese or placeholders(vietnamese) != placeholders(text):
            faulty.append(text)
    assert (faulty, len(wanted) > 400) == ([], True)


def test_every_setting_is_documented():
    used = set(re.findall(r'env\.\w+\(\s*"(\w+)"', (ROOT / "portal/settings/__init__.py").read_text()))
    assert used == set(
        re.findall(r"`((?:PORTAL|DATABASE|REDIS|EMAIL)_\w+)`", (ROOT / "docs/settings.md").read_text())
    )


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", "--check", "--dry-run", verbosity=0)
