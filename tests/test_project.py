"""What must stay in step with the code."""

import re
import subprocess
import sys
from io import BytesIO
from pathlib import Path

from babel.messages.extract import extract
from babel.messages.pofile import read_po
from django.contrib import admin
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
    for path in [*ROOT.glob("templates/**/*.*"), *ROOT.glob("portal/office/*/templates/**/*.*")]:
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
        re.findall(
            r"`((?:PORTAL|DATABASE|REDIS|EMAIL)_\w+)`", (ROOT / "docs/operators/settings.md").read_text()
        )
    )


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", "--check", "--dry-run", verbosity=0)


def in_a_bare_process(code):
    start = "import django; django.setup(); "
    done = subprocess.run([sys.executable, "-c", start + code], capture_output=True, text=True, check=True)
    return set(done.stdout.split())


def test_a_worker_knows_every_task_though_it_loads_no_view():
    listed = "from portal.celery import app; app.loader.import_default_modules(); print(*app.tasks)"
    assert in_a_bare_process(listed) == in_a_bare_process(f"import portal.urls; {listed}")


def test_the_stream_can_word_every_denial_though_it_loads_no_rule():
    listed = "from accounts.core.refusals import _TEXTS; print(*(code for code, _ in _TEXTS))"
    denials = in_a_bare_process(f"import trading.orders.reasons, accounts.customers.reasons; {listed}")
    assert {"insufficient_margin", "account_frozen"} <= denials
    assert denials <= in_a_bare_process(f"import portal.asgi; {listed}")


def test_the_back_office_passes_djangos_checks():
    admin.autodiscover()
    assert admin.site.check(None) == []
