"""How tests and benchmarks start the system's Chromium."""

import os
import shutil

# Chromium draws its own toolbar and address bar as web pages, even with no window, which costs a second of
# CPU for each context. This list replaces Playwright's, so it also has what would call out or delay a page.
_DISABLED = [
    *("InitialWebUI", "PreloadTopChromeWebUI", "WebUIReloadButton", "SpareRendererForSitePerProcess"),
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup"),
    *("Translate", "MediaRouter", "OptimizationHints", "HttpsUpgrades", "PaintHolding"),
]


def launch(playwright):
    path = os.environ.get("PORTAL_TEST_CHROMIUM") or shutil.which("chromium")
    assert path, "Put chromium on PATH, or its path in PORTAL_TEST_CHROMIUM."
    return playwright.chromium.launch(
        executable_path=path, args=[f"--disable-features={','.join(_DISABLED)}"]
    )
