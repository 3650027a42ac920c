// Placing an order at the price under the crosshair.

import { signal } from "@preact/signals";

import type { Side } from "../../api/types";
import { compare, type Decimal } from "../../numbers/decimal";
import { priceText } from "../../state/market";
import { marketOf } from "../../ticket/typed";
import { Icon } from "../../ui/Icon";
import { useKey } from "../keys";
import { valueAt, type View, view, yOf } from "../plot/scale";
import { nameOf } from "./naming";
import { isDragging, type Placing } from "./proposal";
import { mustWait, offer } from "./sending";
import { words } from "./text";
import { snapped } from "./ticks";

/** In pixels, as in the style sheet. */
const MENU_HEIGHT = 104;

const aimed = signal<Decimal | null>(null);
/** Fixed as it opens, so that neither a tick nor the pointer changes an order or its place. */
const menu = signal<{ orders: Placing[]; top: number } | null>(null);

/** `y` is in the price pane, and is missing in any other. */
export function aim(contract: string, y?: number): void {
  const shown = view.peek();
  if (!menu.peek()) aimed.value = shown && y !== undefined ? snapped(contract, valueAt(shown, y)) : null;
}

export function stopAiming(): void {
  aimed.value = menu.value = null;
}

/** Below the market one buys by a limit order and sells by a stop; above it, the other way round. */
export function openMenu(contract: string): void {
  const [price, shown] = [aimed.peek(), view.peek()];
  if (price === null || !shown) return;
  const way = compare(price, marketOf(contract) ?? price);
  const order = (side: Side, isStop: boolean): Placing => ({
    act: "place",
    contract,
    side,
    type: isStop ? "stop" : "limit",
    price,
  });
  const top = Math.max(0, Math.min(yOf(shown, Number(price)) - MENU_HEIGHT / 2, shown.height - MENU_HEIGHT));
  menu.value = { orders: [order("buy", way > 0), order("sell", way < 0)], top };
}

export function Aim({ contract, view }: { contract: string; view: View }) {
  useKey("Escape", stopAiming);
  const [price, open] = [aimed.value, menu.value];
  if (price === null || isDragging.value) return null;
  const label = words.placeAt(priceText(contract, price));
  const top = `${Math.round(yOf(view, Number(price)))}px`;
  return (
    <>
      {open && <div class="mark-line" data-kind="aim" style={{ top }} />}
      <div class="aim" style={{ top }}>
        <button
          aria-label={label}
          title={label}
          aria-expanded={!!open}
          onClick={() => (open ? stopAiming() : openMenu(contract))}
        >
          <Icon name="plus" />
        </button>
        <span>{priceText(contract, price)}</span>
      </div>
      {open && (
        <div class="aim-menu" role="group" aria-label={label} style={{ top: `${open.top}px` }}>
          {open.orders.map((order) => (
            <button
              class={`button ${order.side}`}
              aria-disabled={mustWait("place")}
              onClick={() => mustWait("place") || (offer(order), stopAiming())}
            >
              {nameOf(order)}
            </button>
          ))}
        </div>
      )}
    </>
  );
}
