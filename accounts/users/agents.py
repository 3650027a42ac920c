"""A readable name for a device, from its User-Agent header."""

# Order matters: a browser's User-Agent may also name those listed after it.
_BROWSERS = {
    "coc_coc": "Cốc Cốc",
    "Edg": "Edge",
    "OPR/": "Opera",
    "SamsungBrowser/": "Samsung Internet",
    "Firefox/": "Firefox",
    "FxiOS/": "Firefox",
    "Chrome/": "Chrome",
    "CriOS/": "Chrome",
    "Safari/": "Safari",
}
_SYSTEMS = {
    "iPhone": "iPhone",
    "iPad": "iPad",
    "Android": "Android",
    "Windows": "Windows",
    "Macintosh": "macOS",
    "CrOS": "ChromeOS",
    "Linux": "Linux",
}
MAX_LENGTH = 100


def name(user_agent: str) -> str:
    """Such as "Chrome · Windows", or what a program calls itself."""
    known = [
        next((word for mark, word in words.items() if mark in user_agent), "")
        for words in (_BROWSERS, _SYSTEMS)
    ]
    return " · ".join(filter(None, known)) or "".join(filter(str.isprintable, user_agent[:MAX_LENGTH]))
