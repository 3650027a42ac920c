// What the customer has asked for on the chart or the ladder, until it is confirmed or given up.

import { effect, signal } from "@preact/signals";

import type { Exit } from "../../activity/exits";
import type { Order, Side, Terms } from "../../api/types";
import { add, compare, type Decimal, subtract } from "../../numbers/decimal";
import { openOrders, positions } from "../../state/account";
import { selected } from "../../state/market";
import { bestPrice } from "../../ticket/typed";

/** A new order. Its lots are the ticket's. */
export interface Placing extends Partial<Record<Exit, Decimal>> {
  act: "place";
  contract: string;
  side: Side;
  type: "market" | "limit" | "stop";
  /** None for a market order. */
  price?: Decimal;
  lasts?: boolean;
  queue?: boolean;
}

export type Proposal =
  | Placing
  | { act: "move"; contract: string; order: Order; price: Decimal }
  | { act: "bracket"; contract: string; order: Order; exit: Exit; price: Decimal }
  | { act: "protect"; contract: string; exit: Exit; side: Side; price: Decimal }
  | { act: "cancel"; contract: string; orders: Order[] };

export const proposal = signal<Proposal | null>(null);
export const isDragging = signal(false);

export const heldIn = (contract: string) => positions.value.find((each) => each.contract === contract);
export const signOf = (side: Side) => (side === "buy" ? 1 : -1);
export const unfilled = (order: Order) => order.quantity - order.filled_quantity;
/** A stop-limit order stands at its stop price. */
export const priceOf = (order: Order) => order.stop_price ?? order.limit_price;

/** A stop-limit order keeps the distance between its two prices. */
export function pricesAfter(order: Order, price: Decimal): Pick<Terms, "limit_price" | "stop_price"> {
  const { limit_price: limit, stop_price: stop } = order;
  if (stop === null) return { limit_price: price };
  return { stop_price: price, ...(limit !== null && { limit_price: add(limit, subtract(price, stop)) }) };
}

/** Whether it is a limit order beyond the best price, which would fill at once. */
export function isThroughMarket(asked: Proposal): boolean {
  if (asked.act !== "place" && asked.act !== "move") return false;
  const { side, type } = asked.act === "move" ? asked.order : asked;
  const best = bestPrice(asked.contract, side);
  return type === "limit" && best !== null && compare(asked.price!, best) === signOf(side);
}

export function stillApplies(asked: Proposal): boolean {
  if (asked.contract !== selected.value) return false;
  if (asked.act === "protect") return (heldIn(asked.contract)?.quantity ?? 0) * signOf(asked.side) < 0;
  if (asked.act === "place") return true;
  const orders = asked.act === "cancel" ? asked.orders : [asked.order];
  return orders.some(({ id }) => openOrders.value.some((each) => each.id === id));
}

effect(() => {
  if (proposal.value && !stillApplies(proposal.value)) proposal.value = null;
});
