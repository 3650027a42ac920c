import { preference } from "../state/preferences";

/** By the API's names. Traders use these labels in every language. */
export const INTERVALS = {
  "1m": "1m",
  "5m": "5m",
  "15m": "15m",
  "30m": "30m",
  "1h": "1H",
  "4h": "4H",
  "1d": "1D",
  "1w": "1W",
  "1M": "1M",
};
export type Interval = keyof typeof INTERVALS;

export const interval = preference("interval", (kept) =>
  Object.hasOwn(INTERVALS, String(kept)) ? (kept as Interval) : "5m",
);
