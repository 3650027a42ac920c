"""Vietnam's banks, each with its BIN: the six digits by which NAPAS routes a transfer.

Records keep a bank's name as text, which may be old or not on this list. `find` gives its BIN when needed.
"""

import re
from collections import defaultdict
from typing import NamedTuple

from accounts.core.sheets import fold


class Bank(NamedTuple):
    bin: str
    name: str
    vietnamese_name: str
    """Without "Ngân hàng" and the legal form."""
    aliases: str = ""
    """Its abbreviations and former names, with commas between."""


BANKS = (
    Bank("970425", "ABBANK", "An Bình", "ABB"),
    Bank("970416", "ACB", "Á Châu"),
    Bank("970405", "Agribank", "Nông nghiệp và Phát triển Nông thôn", "VBA, Nông nghiệp"),
    Bank("970409", "Bac A Bank", "Bắc Á", "BAB"),
    Bank("970438", "BaoViet Bank", "Bảo Việt"),
    Bank("970418", "BIDV", "Đầu tư và Phát triển"),
    Bank("970454", "BVBank", "Bản Việt", "VCCB, Viet Capital Bank"),
    Bank("546034", "CAKE", "CAKE by VPBank"),
    Bank("422589", "CIMB", "CIMB Việt Nam"),
    Bank("970446", "Co-opBank", "Hợp tác xã"),
    Bank("970431", "Eximbank", "Xuất Nhập khẩu", "EIB"),
    Bank("970408", "GPBank", "Dầu khí Toàn cầu", "GPB"),
    Bank("970437", "HDBank", "Phát triển Thành phố Hồ Chí Minh", "HDB"),
    Bank("970442", "Hong Leong Bank", "Hong Leong Việt Nam"),
    Bank("458761", "HSBC", "HSBC Việt Nam"),
    Bank("970434", "Indovina Bank", "Indovina", "IVB"),
    Bank("668888", "KBank", "Kasikornbank"),
    Bank("970452", "KienlongBank", "Kiên Long", "KLB"),
    Bank("970449", "LPBank", "Lộc Phát", "LPB, LienVietPostBank, Bưu điện Liên Việt"),
    Bank("970422", "MB", "Quân đội", "MBBank, MBB"),
    Bank("970414", "MBV", "Việt Nam Hiện Đại", "OceanBank, Đại Dương"),
    Bank("970426", "MSB", "Hàng Hải", "Maritime Bank"),
    Bank("970428", "Nam A Bank", "Nam Á", "NAB"),
    Bank("970419", "NCB", "Quốc Dân"),
    Bank("970448", "OCB", "Phương Đông"),
    Bank("970430", "PGBank", "Thịnh vượng và Phát triển", "PGB, Xăng dầu Petrolimex"),
    Bank("970439", "Public Bank", "Public Việt Nam", "PBVN"),
    Bank("970412", "PVcomBank", "Đại Chúng", "PVCB"),
    Bank("970403", "Sacombank", "Sài Gòn Thương Tín", "STB"),
    Bank("970400", "Saigonbank", "Sài Gòn Công Thương", "SGB, Sài Gòn"),
    Bank("970429", "SCB", "Sài Gòn"),
    Bank("970440", "SeABank", "Đông Nam Á", "SEAB"),
    Bank("970443", "SHB", "Sài Gòn - Hà Nội"),
    Bank("970424", "Shinhan Bank", "Shinhan Việt Nam"),
    Bank("970410", "Standard Chartered", "Standard Chartered Việt Nam", "SCVN"),
    Bank("970407", "Techcombank", "Kỹ thương", "TCB"),
    Bank("963388", "Timo", "Timo by BVBank"),
    Bank("970423", "TPBank", "Tiên Phong", "TPB"),
    Bank("546035", "Ubank", "Ubank by VPBank"),
    Bank("970444", "VCBNeo", "Xây dựng", "CBBank"),
    Bank("970441", "VIB", "Quốc tế"),
    Bank("970427", "VietABank", "Việt Á", "VAB"),
    Bank("970433", "Vietbank", "Việt Nam Thương Tín"),
    Bank("970436", "Vietcombank", "Ngoại thương", "VCB"),
    Bank("970415", "VietinBank", "Công thương", "CTG, ICB"),
    Bank("970406", "Vikki Bank", "Số Vikki", "Vikki, DongA Bank, Đông Á"),
    Bank("970432", "VPBank", "Việt Nam Thịnh Vượng", "VPB"),
    Bank("970457", "Woori Bank", "Woori Việt Nam"),
)

_COMMON_WORDS = re.compile("^(?:nganhang|nh)?(?:tmcp|thuongmaicophan|tnhh(?:mtv)?)?|(?:vietnam|vn)$")
_BRANCH = re.compile(r"\b(?:chi nh[aá]nh|cn|pgd)\b.*", re.IGNORECASE)


def named(text: str) -> Bank | None:
    """The bank of which this is the name, an alias or the BIN. None if it could be two banks."""
    found = _BY_KEY.get(_key(text), set())
    return next(iter(found)) if len(found) == 1 else None


def find(text: str) -> Bank | None:
    """Like `named`, for text that may add a branch, or a second name in brackets."""
    text = _BRANCH.sub("", text)
    found = {named(part) for part in re.split("[()]", text) if _key(part)}
    return found.pop() if len(found) == 1 else None


def _key(text: str) -> str:
    return _COMMON_WORDS.sub("", fold(text))


def _index() -> dict[str, set[Bank]]:
    index = defaultdict(set)
    for bank in BANKS:
        for spelling in filter(None, (bank.bin, bank.name, bank.vietnamese_name, *bank.aliases.split(","))):
            index[_key(spelling)].add(bank)
    return index


_BY_KEY = _index()
