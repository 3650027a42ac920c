// The parts of a quote that the board and the ticket both show.

import { useLayoutEffect, useRef } from "preact/hooks";

import type { Quote } from "../api/types";
import { compare, percentOf } from "../numbers/decimal";
import { priceText, productOf } from "../state/market";
import { signed, t, word } from "../text";
import { toneOf } from "../ui/Signed";
import { Tag } from "../ui/Tag";

const GLOW_MS = 250;
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

/** The last price, which glows for a moment when it moves. */
export function Last({ quote: { contract, last } }: { quote: Quote }) {
  const element = useRef<HTMLElement>(null);
  const before = useRef(last);
  useLayoutEffect(() => {
    const move = last !== null && before.current !== null ? compare(last, before.current) : 0;
    before.current = last;
    if (!move || stillness.matches) return undefined;
    // On and then off: a fade would repaint the whole board in every frame.
    const { dataset } = element.current!;
    dataset.moved = move > 0 ? "up" : "down";
    // Glows end together, on a beat, so that one frame serves them all.
    const timer = setTimeout(() => delete dataset.moved, 2 * GLOW_MS - (performance.now() % GLOW_MS));
    return () => (clearTimeout(timer), delete dataset.moved);
  }, [last]);
  return (
    <strong ref={element} class="last-price">
      {priceText(contract, last)}
    </strong>
  );
}

export function Change({ quote: { contract, change, previous_settlement: settlement } }: { quote: Quote }) {
  const share = change !== null && settlement !== null ? percentOf(change, settlement) : null;
  return (
    <span class={`price-change ${toneOf(change) || "muted"}`}>
      <span>{signed(change, productOf(contract)?.price_places)}</span>{" "}
      {share !== null && <span>{signed(share, 2)}%</span>}
    </span>
  );
}

/** Nothing while the market is open and its price current. */
export function PhaseTag({ quote }: { quote: Quote }) {
  if (quote.stale) return <Tag tone="warn">{t.board.stale}</Tag>;
  return quote.phase === "open" ? null : <Tag>{word(t.phases, quote.phase)}</Tag>;
}
