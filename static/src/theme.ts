// Runs before the first paint of every page, and so shares no code with the screen. See state/theme.ts.

const system = matchMedia("(prefers-color-scheme: dark)");
const root = document.documentElement;

function paint(): void {
  const choice = root.dataset.themeChoice;
  root.dataset.theme = choice === "dark" || (choice !== "light" && system.matches) ? "dark" : "light";
}

try {
  root.dataset.themeChoice = localStorage.getItem("theme") ?? "system";
} catch {
  // With no storage, the system decides.
}
paint();
system.addEventListener("change", paint);
new MutationObserver(paint).observe(root, { attributeFilter: ["data-theme-choice"] });
