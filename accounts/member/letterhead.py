"""The top of a PDF document of the member's."""

from io import BytesIO

from fpdf import FPDF

from accounts.member import colours
from accounts.member.models import Profile

_LOGO_WIDTH, _LOGO_HEIGHT = 40, 14


def draw(page: FPDF, member: Profile, *, font: str) -> None:
    """`font` must have been added, plain and bold."""
    top = page.y
    if member.logo:
        picture = BytesIO(member.logo.picture)
        left = page.w - page.r_margin - _LOGO_WIDTH
        page.image(picture, left, top, _LOGO_WIDTH, _LOGO_HEIGHT, keep_aspect_ratio=True)
    colour = colours.light(member.colour).text if member.colour else "#000000"
    width = page.epw - _LOGO_WIDTH - 4
    with page.local_context(text_color=colour):
        page.set_font(font, "B", 12)
        page.multi_cell(width, 6, member.name, align="L", new_x="LMARGIN", new_y="NEXT")
    if member.contacts:
        page.set_font(font, size=8)
        page.multi_cell(width, 4, " · ".join(member.contacts), align="L", new_x="LMARGIN", new_y="NEXT")
    page.set_y(max(page.y, top + _LOGO_HEIGHT if member.logo else top) + 2)
    with page.local_context(draw_color=colour):
        page.line(page.l_margin, page.y, page.w - page.r_margin, page.y)
    page.ln(2)
