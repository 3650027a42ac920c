"""An uploaded logo is decoded and drawn again, so nothing but its pixels is ever served."""

from hashlib import sha256
from io import BytesIO

from django.utils.translation import gettext_lazy as _
from PIL import Image, ImageOps

from accounts.core.refusals import Reason
from accounts.member.models import Logo

MAX_BYTES = 2**20
MAX_SIDE = 4096
SIDE = 512
_ICON_CONTENT = 360
"""A phone may crop an icon to a circle. This much always shows."""

LOGO_TOO_LARGE = Reason("logo_too_large", _("A logo may have up to 1 MB, and {side} pixels a side."))
UNREADABLE_LOGO = Reason("unreadable_logo", _("The logo must be a whole PNG, JPEG or WebP picture."))


def store(*, content: bytes) -> Logo:
    picture = _decoded(content)
    small = picture.resize([max(1, side * _ICON_CONTENT // max(picture.size)) for side in picture.size])
    icon = Image.new("RGB", (SIDE, SIDE), "white")
    icon.paste(small, ((SIDE - small.width) // 2, (SIDE - small.height) // 2), small)
    files = {"picture": _png(picture), "icon": _png(icon)}
    return Logo.objects.get_or_create(digest=sha256(files["picture"]).hexdigest()[:32], defaults=files)[0]


def _decoded(content: bytes) -> Image.Image:
    if len(content) > MAX_BYTES:
        raise LOGO_TOO_LARGE(side=MAX_SIDE)
    try:
        with Image.open(BytesIO(content), formats=["PNG", "JPEG", "WEBP"]) as image:
            if max(image.size) > MAX_SIDE:
                raise Image.DecompressionBombError
            picture = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError as error:
        raise LOGO_TOO_LARGE(side=MAX_SIDE) from error
    except (OSError, SyntaxError, ValueError, IndexError) as error:
        raise UNREADABLE_LOGO() from error
    picture.thumbnail((SIDE, SIDE))
    picture.info.clear()
    return picture


def _png(image: Image.Image) -> bytes:
    file = BytesIO()
    image.save(file, "PNG")
    return file.getvalue()
