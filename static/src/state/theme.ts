// Light or dark. The choice is the browser's, not the login's, so that the sign-in page follows it too.

import { signal } from "@preact/signals";

export type ThemeChoice = "system" | "light" | "dark";

const root = document.documentElement;

export const themeChoice = signal((root.dataset.themeChoice ?? "system") as ThemeChoice);
/** What is in force, for what is drawn without style sheets. */
export const theme = signal(root.dataset.theme);
new MutationObserver(() => (theme.value = root.dataset.theme)).observe(root, {
  attributeFilter: ["data-theme"],
});

export function chooseTheme(choice: ThemeChoice): void {
  themeChoice.value = root.dataset.themeChoice = choice;
  try {
    localStorage.setItem("theme", choice);
  } catch {
    // It then lasts as long as the page.
  }
}
