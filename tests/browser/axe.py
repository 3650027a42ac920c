"""axe-core's verdict on a page as it stands."""

from pathlib import Path

SOURCE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"
SIZES = ({"width": 390, "height": 844}, {"width": 1440, "height": 900})

_HAS_THEME = "scheme => 'Alpine' in window || document.documentElement.dataset.theme === scheme"
# Behind a dialog all is inert. Only colours differ in the dark, so only their rules are run again.
_RUN = """async dark => {
    if ("Alpine" in window) {  // The back office reads the system's theme only as it loads.
        document.documentElement.classList.toggle("dark", dark);
        for (const each of document.getAnimations()) if (each instanceof CSSTransition) each.finish();
    }
    const only = dark ? { runOnly: ["color-contrast", "link-in-text-block"] } : {};
    const { violations } = await axe.run(document.querySelector("dialog[open]") ?? document, {
        preload: false, resultTypes: ["violations"], ...only,
    });
    return violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .flatMap(({ id, nodes }) => nodes.map(node => `${id} ${node.html} ${node.failureSummary}`));
}"""


def faults(page, name):
    """The serious and critical ones: light and dark, at a phone's width and a desk's."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(SOURCE.read_text())
    for size in SIZES:
        page.set_viewport_size(size)
        for scheme in ("dark", "light"):
            page.emulate_media(color_scheme=scheme, reduced_motion="reduce")
            page.wait_for_function(_HAS_THEME, arg=scheme)
            yield from (
                f"{name} {size['width']} {scheme}: {each}" for each in page.evaluate(_RUN, scheme == "dark")
            )
