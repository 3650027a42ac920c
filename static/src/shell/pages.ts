// Every page but the trading desk. Each is fetched when it is first opened.

import type { ComponentType } from "preact";

import type { PageRoute } from "../state/route";
import { lazy } from "../ui/lazy";
import { MorePage } from "./Nav";

export const PAGES: Record<PageRoute, ComponentType> = {
  alerts: lazy(async () => (await import("../alerts/AlertsPage")).AlertsPage),
  margin: lazy(async () => (await import("../margin/MarginPage")).MarginPage),
  documents: lazy(async () => (await import("../documents/DocumentsPage")).DocumentsPage),
  money: lazy(async () => (await import("../money/MoneyPage")).MoneyPage),
  more: MorePage,
  notices: lazy(async () => (await import("../notices/NoticesPage")).NoticesPage),
  performance: lazy(async () => (await import("../performance/PerformancePage")).PerformancePage),
  products: lazy(async () => (await import("../products/ProductsPage")).ProductsPage),
  settings: lazy(async () => (await import("../settings/SettingsPage")).SettingsPage),
  statements: lazy(async () => (await import("../statements/StatementsPage")).StatementsPage),
};
