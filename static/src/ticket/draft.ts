// The order being written.

import { batch, computed, effect, type Signal, signal, untracked } from "@preact/signals";

import type { OrderType, Side, Terms, TimeInForce } from "../api/types";
import type { Decimal } from "../numbers/decimal";
import { chosen, marketPrice, quoteOf, selected } from "../state/market";
import { isPhone, showTicket } from "../state/route";
import { distanceIn, lotsIn, priceIn, priceOut } from "./typed";

/** "oco" is a limit order and a stop order, of which each lot that fills is taken off the other. */
export type Kind = OrderType | "oco";

export const draft = {
  side: signal<Side>("buy"),
  type: signal<Kind>("market"),
  lots: signal("1"),
  limit: signal(""),
  stop: signal(""),
  trail: signal(""),
  queue: signal(false),
  timeInForce: signal<TimeInForce>("day"),
  expireDate: signal(""),
  bracket: signal(false),
  takeProfit: signal(""),
  stopLoss: signal(""),
  /** The money to lose at the stop-loss. While it is given, it sets the lots. */
  risk: signal(""),
};

export const hasLimit = (type: Kind) => type !== "market" && type !== "stop";
export const hasStop = (type: Kind) => type !== "market" && type !== "limit";

const trails = computed(() => draft.type.value === "stop" && draft.trail.value.trim() !== "");
/** A trailing stop with no stop price starts from the market. */
export const needsStop = computed(() => !trails.value || draft.stop.value.trim() !== "");
export const isShut = computed(() => !!selected.value && quoteOf(selected.value).value?.phase === "closed");

/** One order, or a pair. Null while a field that it needs is empty, unreadable or ambiguous. */
export const drafted = computed((): Terms[] | null => {
  const contract = selected.value;
  const quantity = lotsIn(draft.lots.value);
  if (!contract || !quantity) return null;
  const type = draft.type.value;
  const price = (text: Signal<string>) => priceIn(contract, text.value);
  const isExit = (text: Signal<string>) => draft.bracket.value && type !== "oco" && text.value.trim() !== "";
  const limit = hasLimit(type) && { limit_price: price(draft.limit) };
  const stop = hasStop(type) && needsStop.value && { stop_price: price(draft.stop) };
  const rest = {
    ...(trails.value && { trail: distanceIn(draft.trail.value) }),
    ...(draft.queue.value && isShut.value && { queue: true }),
    ...(draft.timeInForce.value === "gtd" && { expire_date: draft.expireDate.value || null }),
    ...(isExit(draft.takeProfit) && { take_profit: price(draft.takeProfit) }),
    ...(isExit(draft.stopLoss) && { stop_loss: price(draft.stopLoss) }),
  };
  if (Object.values({ ...limit, ...stop, ...rest }).includes(null)) return null;
  const order = {
    contract,
    side: draft.side.value,
    quantity,
    time_in_force: draft.timeInForce.value,
    ...rest,
  };
  if (type !== "oco") return [{ ...order, type, ...limit, ...stop }];
  return [
    { ...order, type: "limit", ...limit },
    { ...order, type: "stop", ...stop },
  ];
});

function startPricesAt(contract: string, price: Decimal | null): void {
  draft.limit.value = price === null ? "" : priceOut(contract, price);
  // A stop at the market would fire at once, so it is left for the customer to type.
  draft.stop.value = draft.trail.value = draft.takeProfit.value = draft.stopLoss.value = "";
  stopSizing();
}

/** Lots that are typed replace those that the risk gave. */
export function typeLots(typed: string): void {
  draft.risk.value = "";
  draft.lots.value = typed;
}

/** Lots that the risk has emptied would otherwise stay empty. */
export function stopSizing(): void {
  if (draft.risk.value && !draft.lots.value) draft.lots.value = "1";
  draft.risk.value = "";
}

// One contract's price or lots must never be left standing in another's order.
effect(() => {
  const contract = selected.value;
  if (!contract) return;
  untracked(() => {
    startPricesAt(contract, marketPrice(quoteOf(contract).value));
    draft.lots.value = "1";
    draft.queue.value = false;
  });
});

export function setType(type: Kind): void {
  const contract = selected.value;
  batch(() => {
    const market = contract && marketPrice(quoteOf(contract).value);
    if (market && hasLimit(type) && !hasLimit(draft.type.value))
      draft.limit.value = priceOut(contract, market);
    if (type === "oco") stopSizing();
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
  // A desk's ticket stays folded while the customer only looks from one contract to another.
  if (take || isPhone.value) showTicket();
}
