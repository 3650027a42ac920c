"""Bytes as text, and text as it is compared."""

import codecs
import re
import unicodedata
from contextlib import suppress

import charset_normalizer

from accounts.core.sheets.reasons import DAMAGED_TEXT, UNREADABLE_FILE

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 4096
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19]")
_INVISIBLE = re.compile(r"[\x00-\x08\x0e-\x1f\x7f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]")
_SPACES = re.compile(r"[^\S\n]+")
_BARRED = str.maketrans("ĐđÐð", "DdDd")


def decode(data: bytes) -> str:
    try:
        text = _decode(data).rstrip("\x00\x1a").lstrip("\ufeff")
    except UnicodeDecodeError as error:
        raise DAMAGED_TEXT(line=data.count(b"\n", 0, error.start) + 1) from error
    if data.startswith(b"%PDF") or len(_CONTROLS.findall(text[:_SAMPLE])) > len(text[:_SAMPLE]) / 100:
        raise UNREADABLE_FILE()
    return text


def tidy(text: str) -> str:
    """A cell as it looks: composed accents, plain spaces, and nothing invisible."""
    lines = (_SPACES.sub(" ", line).strip() for line in _INVISIBLE.sub("", text).splitlines())
    return unicodedata.normalize("NFC", "\n".join(line for line in lines if line))


def fold(text: str) -> str:
    """Letters and digits alone, without case or accents: "Số_dư (VND)" is "soduvnd"."""
    letters = unicodedata.normalize("NFKD", text).casefold().replace("đ", "d").replace("ð", "d")
    return "".join(filter(str.isalnum, letters))


def unaccented(text: str) -> str:
    """As banks and text messages write it: "Đỗ Thị Mẫu" is "Do Thi Mau"."""
    letters = unicodedata.normalize("NFKD", text).translate(_BARRED)
    return "".join(char for char in letters if not unicodedata.combining(char))


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    sample = data[:_SAMPLE]
    if sample.count(0) > len(sample) / 4:
        return data.decode("utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be")
    if _is_mostly_utf8(data):
        return data.decode()
    # Vietnamese Windows comes before any guess: detectors take its combining marks for other alphabets.
    with suppress(UnicodeError):
        return data.decode("cp1258")
    guess = charset_normalizer.from_bytes(data[: 16 * _SAMPLE]).best()
    if guess is None:
        raise UNREADABLE_FILE()
    return data.decode(guess.encoding)


def _is_mostly_utf8(data: bytes) -> bool:
    """One stray byte must not turn the whole file into another encoding."""
    sound = data.decode(errors="ignore")
    strays = len(data) - len(sound.encode())
    return strays <= len(sound) - len(sound.encode("ascii", errors="ignore"))
