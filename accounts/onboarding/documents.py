"""What may be sent as a document. A file is judged by its content alone."""

from dataclasses import dataclass
from io import BytesIO

from PIL import Image

from accounts.onboarding import reasons

MAX_BYTES = 10 * 2**20
MAX_PIXELS = 80_000_000
MOST_AT_ONCE = 4
TYPES = {"jpg": "image/jpeg", "png": "image/png", "pdf": "application/pdf"}

_PDF_END_WITHIN = 2048


@dataclass(frozen=True)
class Upload:
    kind: str
    extension: str
    content: bytes


def checked(*, kind: str, content: bytes) -> Upload:
    if len(content) > MAX_BYTES:
        raise reasons.DOCUMENT_TOO_LARGE(megabytes=MAX_BYTES // 2**20)
    if content.startswith(b"%PDF-") and b"%%EOF" in content[-_PDF_END_WITHIN:]:
        return Upload(kind, "pdf", content)
    try:
        return Upload(kind, _image_extension(content), content)
    except Image.DecompressionBombError as error:
        raise reasons.IMAGE_TOO_LARGE(megapixels=MAX_PIXELS // 10**6) from error
    except (OSError, SyntaxError, ValueError, IndexError) as error:
        raise reasons.UNREADABLE_DOCUMENT() from error


def _image_extension(content: bytes) -> str:
    with Image.open(BytesIO(content), formats=["JPEG", "PNG"]) as image:
        if image.width * image.height > MAX_PIXELS:
            raise Image.DecompressionBombError
        if image.format == "PNG":
            image.verify()
            return "png"
        image.draft("L", (1, 1))  # Decoding at an eighth of the size still finds a file cut short.
        image.load()
        return "jpg"
