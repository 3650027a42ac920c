// The page in view is the address's fragment, so Back and reload work.

import { signal } from "@preact/signals";

const ROUTES = ["board", "ticket", "activity", "money", "notices", "settings"] as const;
export type Route = (typeof ROUTES)[number];

const current = () => ROUTES.find((name) => location.hash === `#${name}`) ?? "board";

export const route = signal<Route>(current());
addEventListener("hashchange", () => (route.value = current()));

/** A phone shows these one at a time; a desk shows them together. */
export const isTrading = (name: Route) => name === "board" || name === "ticket" || name === "activity";

/** Bring the ticket into view where it is a page of its own. The width is the style sheets' too. */
export function showTicket(): void {
  if (matchMedia("(max-width: 899px)").matches) location.hash = "ticket";
}
