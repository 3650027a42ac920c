import { call, type Problem, type Result } from "../api/client";
import { Once } from "../api/once";
import type { Order, Page, Terms } from "../api/types";
import { orders } from "../state/account";
import { catchUp } from "../state/sync";
import { toast } from "../state/toasts";
import { t } from "../text";
import { describe } from "../text/orders";

export interface Sent {
  made: Order[];
  /** A retry got orders that the screen already showed. They may be hours old, and must not pass for new. */
  isRepeat: boolean;
}

/** The stream keeps the lists. The answer adds only what it has not told, in case it has gone silent. */
export async function sendOrders(path: string, body: object): Promise<Result<Sent>> {
  const shown = new Set(orders.items.peek().map(({ id }) => id));
  const { value, problem } = await call<Order | Page<Order>>("POST", path, body);
  void catchUp();
  if (problem) return { problem };
  const made = "results" in value ? value.results : [value];
  orders.put(made, 0); // As the oldest news, so that whatever else tells of them outranks it.
  const isRepeat = made.some(({ status }) => status !== "denied") && made.every(({ id }) => shown.has(id));
  return { value: { made, isRepeat } };
}

export const idsOf = (made: Order[]) => made.map(({ id }) => `#${id}`).join(" + ");

/** As a refusal, it keeps the form open and ends the key, so that the next press is a new request. */
export const nothingNew = (made: Order[]): Problem => ({
  status: 422,
  detail: t.ticket.placedBefore(idsOf(made.filter(({ status }) => status !== "denied"))),
  errors: {},
});

/** Every new order leaves through here. */
export const placing = new Once<Terms[], Sent>(async (terms, key) => {
  const keyed = terms.map((each, index) => ({ ...each, client_order_id: index ? `${key}-${index}` : key }));
  const result = await (keyed.length > 1
    ? sendOrders("orders/oco", { orders: keyed })
    : sendOrders("orders", keyed[0]!));
  if (result.value?.isRepeat)
    toast({ tone: "plain", title: t.ticket.placedBefore(idsOf(result.value.made)) });
  return result;
});

interface Close {
  contract?: string;
  quantity?: number;
  reverse?: boolean;
}

/** Closes one position or some of its lots, or with no contract all of them. */
export const closing = new Once<Close, Sent>(async ({ contract, quantity, reverse }, key) => {
  const path = contract ? `positions/${contract}/${reverse ? "reverse" : "close"}` : "positions/flatten";
  const result = await sendOrders(path, { client_order_id: key, quantity });
  for (const order of result.value?.made.filter(({ status }) => status === "denied") ?? [])
    toast({ tone: "bad", title: describe(order), text: order.reason });
  return result.value?.isRepeat ? { problem: nothingNew(result.value.made) } : result;
});
