"""A customer is addressed in one voice, "Quý khách", and in traders' words."""

import ast
import re
from pathlib import Path

import pytest
from babel.messages.pofile import read_po

ROOT = Path(__file__).parents[1]
FOR_STAFF = ("portal/office/", "templates/admin/", "templates/office/", "accounts/controls/")

UNWANTED = {
    r"(?i:\bbạn\b)|quý khách|Quý Khách": "Quý khách",
    r"(?i)lệnh thoát|thoát cho": "Chốt lời, Cắt lỗ",
    r"(?i)dừng lỗ|chốt lãi|stop.?loss(?![_}])|take.?profit(?![_}])": "Chốt lời, Cắt lỗ",
    r"(?i)lệnh (thị trường|giới hạn|dừng)\b": "MKT, LMT, STP, STL",
    r"(?i)(?<!giá )(?<!chạm )(?<!trần/)\bsàn\b": "Sở",
    r"(?i)đóng (vị thế )?bắt buộc": "tất toán bắt buộc",
    r"(?i)e-mail": "email",
}


def faults(text):
    words = re.sub(r"\$?\{[^}]*}|`[a-z_.]+`", "", text)
    return [f"{text}: say {better}" for pattern, better in UNWANTED.items() if re.search(pattern, words)]


def texts_in(path):
    source = path.read_text()
    if path.suffix == ".py":
        return {node.value for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Constant)}
    blocks = re.findall(r"{% blocktranslate.*?%}(.*?){% (?:plural|endblocktranslate) %}", source, re.S)
    named = (re.sub(r"{{ (\w+) }}", r"%(\1)s", " ".join(block.split())) for block in blocks)
    return {*named, *(text for _, text in re.findall(r"""{% translate (["'])(.*?)\1""", source))}


def customers_messages():
    """All that is written outside the back office, which includes a few texts for staff.

    Word those with no pronoun.
    """
    paths = [path for top in ("accounts", "trading", "portal") for path in (ROOT / top).rglob("*.py")]
    paths = [path for path in paths if "gettext" in path.read_text()] + list(ROOT.glob("templates/**/*.*"))
    wanted = set()
    for path in paths:
        if not str(path.relative_to(ROOT)).startswith(FOR_STAFF):
            wanted |= texts_in(path)
    with (ROOT / "locale/vi/LC_MESSAGES/django.po").open("rb") as file:
        return [
            each
            for each in read_po(file)
            if each.id and (each.id[0] if each.pluralizable else each.id) in wanted
        ]


def test_the_servers_texts_keep_to_the_voice():
    texts = [each.string[0] if each.pluralizable else each.string for each in customers_messages()]
    assert sum("Quý khách" in text for text in texts) > 60
    assert [fault for text in texts for fault in faults(text)] == []


def test_the_screens_texts_keep_to_the_voice():
    sources = "".join(path.read_text() for path in ROOT.glob("static/src/**/*.ts*"))
    quoted = [a or b for a, b in re.findall(r'"([^"\n]*)"|`([^`\n]*)`', sources)]
    texts = [text for text in quoted if re.search("[ăâđêôơưàáìíòóùúạ-ỹ]", text, re.I)]
    assert len(texts) > 400
    assert [fault for text in texts for fault in faults(text)] == []


@pytest.mark.parametrize(
    "text", ["Bạn chưa có lệnh.", "thoát cho #7", "Đặt lệnh giới hạn", "Sàn đã hủy lệnh."]
)
def test_another_voice_is_caught(text):
    assert len(faults(text)) == 1
