"""Why a request was refused: a stable code, a text in the reader's language, and the numbers involved."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from accounts.core import wording

_TEXTS: dict[tuple[str, object], object] = {}


class Refusal(Exception):
    def __init__(self, code: str, numbers: wording.Values) -> None:
        super().__init__(code, numbers)
        self.code = code
        self.numbers = numbers

    @property
    def detail(self) -> str:
        return wording.render(_TEXTS[self.code, self.numbers.get("because")], self.numbers)


class Reason:
    """One of the closed set of grounds for a refusal: `raise INSUFFICIENT_FUNDS(requested=...)`.

    Grounds that a program treats alike share a code, and are told apart by `because`.
    """

    def __init__(
        self, code: str, text: object, kind: type[Refusal] = Refusal, because: str | None = None
    ) -> None:
        if (code, because) in _TEXTS:
            raise ValueError(f"The refusal code {code} is taken.")
        _TEXTS[code, because] = self._text = text
        self.code = code
        self._kind, self._because = kind, {"because": because} if because else {}

    def __call__(self, **numbers: Any) -> Refusal:
        return self._kind(self.code, wording.plain(self._text, numbers | self._because))


class TooManyRequests(Refusal):
    """The same request may succeed after `seconds`."""


class Unavailable(Refusal):
    """Nothing was done, through no fault of the request; repeating it is safe."""


RATE_LIMITED = Reason(
    "rate_limited", _("Too many requests. Try again in {seconds} seconds."), TooManyRequests
)
IDEMPOTENCY_CONFLICT = Reason(
    "idempotency_conflict", _("The key {key} was already used for a different request.")
)
