// The size of each panel around the chart, and whether it is folded. Both are kept with the account.

import { preference } from "../state/preferences";

/** In pixels. The style sheet narrows the widest further, so that the chart always has room. */
export const RANGES = { board: [240, 720], ticket: [320, 520], activity: [110, 720] } as const;
export type Pane = keyof typeof RANGES;
export const PANES = Object.keys(RANGES) as Pane[];

const within = (pane: Pane, size: number) =>
  Math.round(Math.min(Math.max(size, RANGES[pane][0]), RANGES[pane][1]));

/** A pane with no size follows the window. */
export const sizes = preference<Partial<Record<Pane, number>>>("panel-sizes", (kept) =>
  Object.fromEntries(
    PANES.flatMap((pane) => {
      const size = (kept as Record<string, unknown> | undefined)?.[pane];
      return typeof size === "number" ? [[pane, within(pane, size)]] : [];
    }),
  ),
);

export const folded = preference("folded-panels", (kept) =>
  PANES.filter((pane) => Array.isArray(kept) && kept.includes(pane)),
);

export function resize(pane: Pane, size?: number): void {
  sizes.value = { ...sizes.value, [pane]: size === undefined ? undefined : within(pane, size) };
}

export function setFolded(pane: Pane, fold: boolean): void {
  if (folded.value.includes(pane) === fold) return;
  folded.value = fold ? [...folded.value, pane] : folded.value.filter((each) => each !== pane);
}
