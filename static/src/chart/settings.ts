// How the customer wants the chart, on every device.

import { signal } from "@preact/signals";

import { get } from "../api/client";
import { isUnsaved, preference } from "../state/preferences";

export const STYLES = ["candle_up_stroke", "candle_solid", "ohlc", "area"] as const;

export const style = preference("chart-style", (kept) => STYLES.find((each) => each === kept) ?? STYLES[0]);
export const continuous = preference("chart-continuous", (kept) => kept === true);
export const showsFills = preference("chart-fills", (kept) => kept !== false);
export const showsOrders = preference("chart-orders", (kept) => kept !== false);
export const magnet = preference("chart-magnet", (kept) => kept === true);
export const oneClick = preference("one-click", (kept) => kept === true);

// Confirmation that was turned back on elsewhere must hold here too.
async function checkOneClick(): Promise<void> {
  if (document.hidden || !oneClick.value || isUnsaved("one-click")) return;
  const { value: kept } = await get<{ value: unknown }>("preferences/one-click");
  if (kept && kept.value !== true && !isUnsaved("one-click")) oneClick.value = false;
}
document.addEventListener("visibilitychange", checkOneClick);
addEventListener("focus", checkOneClick);

/** Not kept with the account: on a phone the ladder takes the chart's place. */
export const showsLadder = signal(false);
export const showsDrawingTools = signal(false);
