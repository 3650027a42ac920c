// A position's take-profit and stop-loss, as its working orders show them.

import type { Order, Position } from "../api/types";
import { openOrders, positions } from "../state/account";
import { priceText } from "../state/market";
import { count, NONE, t } from "../text";

export const EXITS = ["take_profit", "stop_loss"] as const;
export type Exit = (typeof EXITS)[number];
export const EXIT_LABELS = { take_profit: t.order.takeProfit, stop_loss: t.order.stopLoss };

const unfilled = (order: Order) => order.quantity - order.filled_quantity;

/** The working orders that would close lots of the position in this way. */
export function exitsOf({ contract, quantity }: Position, name: Exit): Order[] {
  return openOrders.value.filter(
    (order) =>
      order.contract === contract &&
      order.side === (quantity > 0 ? "sell" : "buy") &&
      order.pending_change !== "cancel" &&
      unfilled(order) <= Math.abs(quantity) &&
      (name === "stop_loss" ? order.stop_price !== null : order.type === "limit"),
  );
}

/** Which exit an order is, if it is one. */
export function exitKind(order: Order): Exit | undefined {
  if (order.exit_of) return order.stop_price === null ? "take_profit" : "stop_loss";
  const held = positions.peek().find(({ contract }) => contract === order.contract);
  return held && EXITS.find((name) => exitsOf(held, name).includes(order));
}

function ExitPrice({ position, name }: { position: Position; name: Exit }) {
  const orders = exitsOf(position, name);
  if (!orders.length) return <span class="muted">{NONE}</span>;
  const prices = [
    ...new Set(orders.map((each) => priceText(each.contract, each.stop_price ?? each.limit_price))),
  ];
  const [covered, held] = [
    orders.reduce((sum, each) => sum + unfilled(each), 0),
    Math.abs(position.quantity),
  ];
  return (
    <span class={name === "stop_loss" ? "down" : "up"} title={`${EXIT_LABELS[name]} ${prices.join(" · ")}`}>
      {prices[0]}
      {prices.length > 1 && "…"}
      {covered < held && <small class="muted"> ({t.common.lots(count(covered))})</small>}
    </span>
  );
}

/** An exit that covers only some of the lots says how many. */
export function ExitPrices({ position }: { position: Position }) {
  return (
    <span class="exit-prices">
      <ExitPrice position={position} name="take_profit" />
      &nbsp;<span class="muted">/</span> <ExitPrice position={position} name="stop_loss" />
    </span>
  );
}
