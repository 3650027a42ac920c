// Drawings as the account keeps them: one preference for each product, with a list for each of its months.

import { computed, type Signal, signal } from "@preact/signals";

import { get } from "../../api/client";
import type { Product } from "../../api/types";
import { isUnsaved, savePreference } from "../../state/preferences";
import { type Ink, INKS, MOST_LETTERS, type Tool, TOOLS } from "./tools";

export interface Drawing {
  id: string;
  tool: Tool;
  pane: string;
  points: [time: number, value: number][];
  ink: Ink;
  text: string;
}

type ByMonth = Record<string, Drawing[]>;

const byProduct = new Map<string, Signal<ByMonth | null>>();

/** Any program with the customer's token can write a preference. */
function isSound(kept: Partial<Drawing> | null): boolean {
  const { id, tool, pane, points, ink, text } = kept ?? {};
  return (
    [id, pane, text].every((each) => typeof each === "string" && each.length <= MOST_LETTERS) &&
    Object.hasOwn(TOOLS, String(tool)) &&
    INKS.includes(ink!) &&
    Array.isArray(points) &&
    points.length === TOOLS[tool!].points &&
    points.every((point) => Number.isFinite(point?.[0]) && Number.isFinite(point[1]))
  );
}

export function keptDrawings(contract: string, product: Product) {
  const name = `drawings-${product.code}`;
  // An LME metal has a new contract each day, and one chart.
  const month = product.daily_code || contract;
  if (!byProduct.has(name)) byProduct.set(name, signal(null));
  const all = byProduct.get(name)!;

  return {
    /** Null until they have been read: nothing may be saved over what has not been seen. */
    list: computed(() => {
      const kept = all.value?.[month];
      return all.value && (Array.isArray(kept) ? kept.filter(isSound) : []);
    }),

    async load(): Promise<void> {
      const before = all.peek();
      if (before && isUnsaved(name)) return;
      const { value: kept } = await get<{ value: ByMonth | null }>(`preferences/${name}`);
      if (kept && all.peek() === before) all.value = { ...kept.value };
    },

    /** Those of months that have expired are dropped. */
    save(list: Drawing[]): void {
      const listed = Object.entries(all.peek()!).filter(([code]) => product.contracts.includes(code));
      all.value = { ...Object.fromEntries(listed), [month]: list };
      savePreference(name, all.peek());
    },
  };
}
