// The customer's own prices in a contract.

import type { Decimal } from "../numbers/decimal";
import { openOrders, positions } from "../state/account";
import { count, t } from "../text";

export interface Mark {
  kind: "entry" | "call" | "buy" | "sell";
  title: string;
  price: Decimal;
}

export function marksOf(contract: string): Mark[] {
  const marks: Mark[] = [];
  const held = positions.value.find((position) => position.contract === contract);
  if (held) {
    const side = held.quantity > 0 ? t.activity.long : t.activity.short;
    marks.push({
      kind: "entry",
      title: `${side} ${count(Math.abs(held.quantity))}`,
      price: held.average_price,
    });
    const { call } = held.level_prices;
    if (call !== null) marks.push({ kind: "call", title: t.call.title, price: call });
  }
  for (const order of openOrders.value.filter((each) => each.contract === contract)) {
    const lots = `${t.order.sides[order.side]} ${count(order.quantity - order.filled_quantity)}`;
    for (const type of ["stop", "limit"] as const) {
      const price = order[`${type}_price`];
      if (price !== null) marks.push({ kind: order.side, title: `${lots} · ${t.order.types[type]}`, price });
    }
  }
  return marks;
}
