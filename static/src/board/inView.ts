// Most rows of the board are scrolled out of sight, and redrawing them at every tick would delay the rest.

import { signal, useComputed, useSignal } from "@preact/signals";
import type { RefObject } from "preact";
import { useEffect } from "preact/hooks";

import type { Quote } from "../api/types";
import { quoteOf } from "../state/market";

const OUT_OF_VIEW_MS = 10_000;

const round = signal(0);
setInterval(() => round.value++, OUT_OF_VIEW_MS);

/** The contract's quote: at every tick while the row is in view, and otherwise every ten seconds. */
export function useQuoteInView(contract: string, row: RefObject<HTMLElement | null>): Quote | null {
  const isInView = useSignal(true);
  useEffect(() => {
    const observer = new IntersectionObserver((seen) => (isInView.value = seen.at(-1)!.isIntersecting));
    observer.observe(row.current!);
    return () => observer.disconnect();
  }, []);
  // A row is keyed by its contract, so the contract never changes.
  return useComputed(() =>
    isInView.value ? quoteOf(contract).value : (round.value, quoteOf(contract).peek()),
  ).value;
}
