"""What a statement says of itself around its table: its account, its balances and its totals."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from accounts.core.sheets import Row, dong_in
from accounts.funding.bank_files.vocabulary import label_of


class Figure(NamedTuple):
    line: int
    amount: int


def stated(rows: Sequence[Row]) -> dict[str, list[Figure]]:
    """The `opening` and `closing` balances and the `credit` and `debit` totals, in file order."""
    figures = defaultdict(list)
    for label, row, texts in _labelled(rows):
        if label == "totals":
            for side in ("credit", "debit"):
                if (total := dong_in(row.cell(side))) is not None:
                    figures[side].append(Figure(row.line, total))
        elif label not in ("account", "currency"):
            amounts = [amount for amount in map(dong_in, texts) if amount is not None]
            if amounts:
                figures[label].append(Figure(row.line, amounts[0]))
    return figures


def bank_account(rows: Sequence[Row]) -> str | None:
    """As it is written, perhaps with a branch's code after it. None if it is not given in full."""
    for label, _row, texts in _labelled(rows):
        if label == "account" and texts and (found := re.match(r"'?([0-9][0-9 .-]*)(?![\w*])", texts[0])):
            return None if re.search(r"\*|xx", texts[0], re.IGNORECASE) else found[1].strip(" .-")
    return None


def currency(rows: Sequence[Row]) -> str | None:
    return next((texts[0] for label, _row, texts in _labelled(rows) if label == "currency" and texts), None)


def _labelled(rows: Sequence[Row]) -> Iterator[tuple[str, Row, list[str]]]:
    """Each label, with where its value may be: after a colon, beside it, or under it."""
    by_line = {row.line: row for row in rows}
    for row in rows:
        texts = row.texts
        labels = {place: label for place, text in enumerate(texts) if text and (label := label_of(text))}
        for place, label in labels.items():
            end = min((other for other in labels if other > place), default=len(texts))
            near = [texts[place].partition(":")[2].strip().partition("\n")[0], *texts[place + 1 : end]]
            if label in ("opening", "closing") and row.text("balance") in near:
                near.insert(0, row.text("balance"))
            if not any(near) and label == "account":
                near = [text for text in texts[:place] if text.isdecimal()][-1:]
            if not any(near) and (below := by_line.get(row.line + 1)):
                near = below.texts[place : place + 1]
            yield label, row, [text for text in near if text]
        for place, text in enumerate(texts):
            for label, value in _inside(text, skip_first=place in labels):
                yield label, row, [value]


def _inside(text: str, *, skip_first: bool) -> Iterator[tuple[str, str]]:
    """The "label: value" pairs that follow a title or another pair in one cell."""
    pieces = re.split(
        r"\n|;| [-–|] (?=[^\W\d])|(?=\b(?:Số tài khoản|Số TK)\b)", text[:1000], flags=re.IGNORECASE
    )
    pairs = [piece for piece in pieces if ":" in piece]
    for piece in pairs[skip_first:]:
        if label := label_of(piece):
            yield label, piece.partition(":")[2].strip()
