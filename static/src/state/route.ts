// The page in view is the address's fragment, so Back and reload work.

import { computed, signal } from "@preact/signals";

import { setFolded } from "../desk/layout";
import { phoneQuery } from "../desk/phone";

/** A phone shows these one at a time; a desk shows them together. */
const TRADING = ["board", "chart", "ticket", "activity"] as const;
const PAGES = [
  "alerts",
  "documents",
  "margin",
  "money",
  "more",
  "notices",
  "performance",
  "products",
  "settings",
  "statements",
] as const;
const ROUTES = [...TRADING, ...PAGES];
export type PageRoute = (typeof PAGES)[number];
export type Route = (typeof ROUTES)[number];

const address = signal(location.hash);
addEventListener("hashchange", () => (address.value = location.hash));

const parts = computed(() => address.value.slice(1).split("/"));
export const route = computed(() => ROUTES.find((name) => name === parts.value[0]) ?? "board");
/** What follows the page's name: a product's code, or a statement's period. */
export const subject = computed(() => /^[\w-]+$/.exec(parts.value[1] ?? "")?.[0]);

export const isTrading = (name: Route): name is (typeof TRADING)[number] =>
  TRADING.some((each) => each === name);

export const isPhone = signal(phoneQuery.matches);
phoneQuery.addEventListener("change", ({ matches }) => (isPhone.value = matches));

/** Whether the page in view has this pane, folded or not. */
export const isOnPage = (pane: Route) => (isPhone.value ? route.value === pane : isTrading(route.value));

export function showTicket(): void {
  if (isPhone.value) location.hash = "ticket";
  else setFolded("ticket", false);
}
