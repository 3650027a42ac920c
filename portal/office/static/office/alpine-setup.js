// The back office runs Alpine's CSP build, which needs no `eval`. That build reaches no global and runs no
// statement, so the few expressions of Unfold's templates that do are replaced here, before Alpine starts.

const SIDEBAR_KEY = "sidebarDesktopOpen";

const frame = () => ({
  activeTab: getCurrentTab() || "general",
  sidebarMobileOpen: false,
  sidebarDesktopOpen: localStorage.getItem(SIDEBAR_KEY) !== "0",
  toggleSidebar() {
    if (innerWidth < 1280) {
      this.sidebarMobileOpen = true;
    } else {
      this.sidebarDesktopOpen = !this.sidebarDesktopOpen;
      localStorage.setItem(SIDEBAR_KEY, this.sidebarDesktopOpen ? "1" : "0");
    }
  },
});

document.addEventListener("alpine:init", () => {
  for (const [name, component] of Object.entries({ frame, theme, searchCommand, searchForm })) {
    Alpine.data(name, (...given) => component(...given));
  }
  document.body.setAttribute("x-data", "frame");
  document.body.removeAttribute("x-init");

  // These only carry the open tab into a filter's link or a form's address, and no page of ours has tabs.
  for (const name of ["x-on:click.prevent", "x-bind:action"]) {
    for (const each of document.querySelectorAll(`[${CSS.escape(name)}*="window.location"]`)) {
      each.removeAttribute(name);
    }
  }
  const enter = "x-on:keydown.enter.prevent";
  document
    .querySelector(`[${CSS.escape(enter)}^="if "]`)
    ?.setAttribute(enter, "$event.metaKey || $event.ctrlKey || selectItem(false, false)");
});
