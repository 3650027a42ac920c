// Moving a line, by mouse, finger or keys.

import type { Exit } from "../../activity/exits";
import type { Side } from "../../api/types";
import { compare, type Decimal, step } from "../../numbers/decimal";
import { valueAt, view } from "../plot/scale";
import type { Mark } from "./marks";
import { isDragging, proposal, signOf, stillApplies } from "./proposal";
import { isBusy, offer } from "./sending";
import { priceAt, snapped, tickOf, ticksIn } from "./ticks";

/** In pixels. Less is a click or a tap. */
const LEAST_DRAG = 6;
const LEAST_EXIT_TICKS = 4;

/** Where a new exit starts: a fifth of the view from `from`, on its proper side for an entry on `side`. */
export function startingPrice(contract: string, side: Side, exit: Exit, from: Decimal): Decimal {
  const { low = 0, high = 0 } = view.peek() ?? {};
  const ticks = Math.max(LEAST_EXIT_TICKS, ticksIn(contract, (high - low) / 5));
  return priceAt(
    contract,
    ticksIn(contract, from) + ticks * signOf(side) * (exit === "take_profit" ? 1 : -1),
  );
}

export function nudge(contract: string, mark: Mark, direction: 1 | -1): void {
  proposal.value = mark.movedTo!(step(mark.price, tickOf(contract), direction));
}

/** `y` is where the line starts, in the price pane. A press that never becomes a drag changes nothing. */
export function drag(press: PointerEvent, contract: string, mark: Mark, y: number): void {
  if (press.button !== 0 || isDragging.peek()) return;
  const [before, listening] = [proposal.peek(), new AbortController()];
  const { signal } = listening;
  let price = mark.price;

  function move(event: PointerEvent) {
    const [shown, moved] = [view.peek(), event.clientY - press.clientY];
    if (event.pointerId !== press.pointerId || !shown) return;
    if (!isDragging.peek() && Math.abs(moved) < LEAST_DRAG) return;
    isDragging.value = true;
    price = snapped(contract, valueAt(shown, Math.min(Math.max(y + moved, 0), shown.height)));
    proposal.value = mark.movedTo!(price);
  }

  function end(isDropped: boolean) {
    listening.abort();
    if (!isDragging.peek()) return;
    const asked = mark.movedTo!(price);
    const isUnmoved = !mark.isProposed && compare(price, mark.price) === 0;
    if (!isDropped || isUnmoved || !stillApplies(asked)) proposal.value = before;
    // What was already being confirmed still waits for its button, as does a drop that comes too soon to send.
    else if (!before && !isBusy(asked.act)) offer(asked);
    isDragging.value = false;
    // The click that follows a drag would propose the old price.
    addEventListener("click", (event) => event.stopPropagation(), {
      capture: true,
      signal: AbortSignal.timeout(0),
    });
  }

  // Captured, so that the chart beneath neither scrolls nor moves its crosshair.
  (press.currentTarget as Element).setPointerCapture(press.pointerId);
  addEventListener("pointermove", move, { signal });
  // Else Chrome takes a quick drag for a fling, and the tap that confirms it would only stop that fling.
  addEventListener("touchmove", (event) => event.preventDefault(), { passive: false, signal });
  addEventListener("pointerup", (event) => event.pointerId === press.pointerId && end(true), { signal });
  addEventListener("pointercancel", () => end(false), { signal });
  addEventListener("keydown", ({ key }) => key === "Escape" && end(false), { signal });
}
