"""An agreement as a PDF, in the language of its text. An accepted copy ends with the proof."""

import re
import unicodedata
from functools import cache
from pathlib import Path

from django.conf import settings
from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from fpdf import FPDF

from accounts.agreements.models import Acceptance, Agreement
from accounts.core import wording
from accounts.core.days import VIETNAM

_FONT = "BeVietnamPro"
_HEADING = re.compile(r"(Điều|Article) \d+\b.{0,90}", re.IGNORECASE)


class _Page(FPDF):
    def __init__(self) -> None:
        super().__init__()
        self.set_margins(22, 20)
        for style, name in (("", "regular"), ("B", "bold")):
            self.add_font(_FONT, style, Path(settings.ASSETS_DIR, f"static/dist/fonts/{name}.ttf"))

    def footer(self) -> None:
        self.set_y(-14)
        self.set_font(_FONT, size=8)
        self.cell(w=0, text=f"{self.title} · {self.page_no()}", align="R")

    def paragraph(self, text: str, *, size: int = 10, bold: bool = False) -> None:
        self.set_font(_FONT, "B" if bold else "", size)
        self.multi_cell(w=0, h=size * 0.55, text=text, align="L", new_x="LMARGIN", new_y="NEXT")


@cache
def printable() -> frozenset[str]:
    """The characters that the font can draw."""
    return frozenset(map(chr, _Page().fonts[_FONT.lower()].cmap))  # type: ignore[union-attr]


def of_acceptance(acceptance: Acceptance) -> bytes:
    """The same bytes whenever it is made."""
    with translation.override(acceptance.language):
        page = _written(acceptance.agreement, acceptance.language)
        page.set_creation_date(acceptance.time)
        proof = _proof(acceptance)
        if page.will_page_break(25 + 6 * len(proof)):
            page.add_page()
        page.ln(6)
        page.line(page.l_margin, page.y, page.w - page.r_margin, page.y)
        page.ln(4)
        page.paragraph(_("Proof of acceptance"), size=12, bold=True)
        page.set_font(_FONT, size=8)
        for label, value in proof:
            page.cell(w=42, h=5.5, text=str(capfirst(label)))
            page.multi_cell(w=0, h=5.5, text=value, align="L", new_x="LMARGIN", new_y="NEXT")
        return bytes(page.output())


def of_agreement(agreement: Agreement, language: str) -> bytes:
    with translation.override(agreement.language_for(language)):
        return bytes(_written(agreement, language).output())


def _written(agreement: Agreement, language: str) -> _Page:
    page = _Page()
    page.alias_nb_pages(None)  # type: ignore[arg-type]  # Otherwise "{nb}" in the text would be replaced.
    page.set_title(str(agreement))
    page.add_page()
    page.paragraph(agreement.get_kind_display(), size=16, bold=True)
    if agreement.published_at:
        day = wording.day(agreement.published_at.astimezone(VIETNAM))
        version = _("Version %(version)s") % {"version": agreement.version}
        page.paragraph(f"{agreement.member} · {version} · {day}", size=9)
    page.ln(5)
    for line in agreement.text(language).splitlines():
        is_heading = bool(_HEADING.fullmatch(line))
        if is_heading and page.will_page_break(18):
            page.add_page()
        page.paragraph(line, bold=is_heading)
    return page


def _proof(acceptance: Acceptance) -> list[tuple[str, str]]:
    at = acceptance.time.astimezone(VIETNAM)
    facts = [
        (_("name"), acceptance.name),
        (_("identity number"), acceptance.id_number),
        (_("account"), acceptance.account and acceptance.account.number),
        (_("contract or privacy notice"), acceptance.agreement),
        (_("method"), acceptance.get_method_display()),
        (_("signed on"), acceptance.signed_on and wording.day(acceptance.signed_on)),
        (_("time"), f"{at:%H:%M:%S} {wording.day(at)} (UTC+7)"),
        (_("device"), acceptance.device),
        (_("network address"), acceptance.address),
        (_("SHA-256 of the text"), acceptance.digest),
    ]
    return [(label, _drawable(str(value))) for label, value in facts if value]


def _drawable(text: str) -> str:
    """A character that the font lacks is written as its code, or a foreign name would be left blank."""
    composed = " ".join(unicodedata.normalize("NFC", text).split())
    return "".join(char if char in printable() else f"[U+{ord(char):04X}]" for char in composed)
