// The order being written.

import { batch, computed, effect, signal, untracked } from "@preact/signals";

import type { OrderType, Side, Terms, TimeInForce } from "../api/types";
import type { Decimal } from "../numbers/decimal";
import { chosen, marketPrice, quoteOf, selected } from "../state/market";
import { showTicket } from "../state/route";
import { lotsIn, priceIn, priceOut } from "./typed";

export const draft = {
  side: signal<Side>("buy"),
  type: signal<OrderType>("market"),
  lots: signal("1"),
  limit: signal(""),
  stop: signal(""),
  timeInForce: signal<TimeInForce>("day"),
  expireDate: signal(""),
};

export const hasLimit = (type: OrderType) => type === "limit" || type === "stop_limit";
export const hasStop = (type: OrderType) => type === "stop" || type === "stop_limit";

/** Null while a field that the order needs is empty, unreadable or ambiguous. */
export const terms = computed((): Terms | null => {
  const contract = selected.value;
  const quantity = lotsIn(draft.lots.value);
  if (!contract || !quantity) return null;
  const type = draft.type.value;
  const rest = {
    ...(hasLimit(type) && { limit_price: priceIn(contract, draft.limit.value) }),
    ...(hasStop(type) && { stop_price: priceIn(contract, draft.stop.value) }),
    ...(draft.timeInForce.value === "gtd" && { expire_date: draft.expireDate.value || null }),
  };
  if (Object.values(rest).includes(null)) return null;
  return {
    contract,
    side: draft.side.value,
    type,
    quantity,
    time_in_force: draft.timeInForce.value,
    ...rest,
  };
});

function startPricesAt(contract: string, price: Decimal | null): void {
  draft.limit.value = price === null ? "" : priceOut(contract, price);
  // A stop at the market would fire at once, so it is left for the customer to type.
  draft.stop.value = "";
}

// One contract's price must never be left standing in another's order.
effect(() => {
  const contract = selected.value;
  if (contract) untracked(() => startPricesAt(contract, marketPrice(quoteOf(contract).value)));
});

export function setType(type: OrderType): void {
  const contract = selected.value;
  batch(() => {
    const market = contract && marketPrice(quoteOf(contract).value);
    if (market && hasLimit(type) && !hasLimit(draft.type.value))
      draft.limit.value = priceOut(contract, market);
    draft.type.value = type;
  });
}

/** Put a contract in the ticket, and with `take` a limit order at that price. */
export function openTicket(contract: string, take?: { side: Side; price: Decimal }): void {
  chosen.value = contract;
  if (take) {
    batch(() => {
      draft.side.value = take.side;
      draft.type.value = "limit";
      startPricesAt(contract, take.price);
    });
  }
  showTicket();
}
