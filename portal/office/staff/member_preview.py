from dataclasses import dataclass

from accounts.member import colours
from accounts.member.models import Profile


@dataclass(frozen=True)
class Preview:
    """A panel that shows the member's details as customers see them, on a light page and a dark one."""

    title: object
    member: Profile

    template = "office/parts/member_preview.html"

    def schemes(self) -> dict[str, colours.Shades]:
        colour = self.member.colour or colours.USUAL
        return {"day": colours.light(colour), "night": colours.dark(colour)}
