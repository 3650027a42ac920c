import { call } from "../api/client";
import { Once } from "../api/once";
import type { Order, Page, Terms } from "../api/types";
import { catchUp } from "../state/sync";

/** Every new order leaves through here. The stream, not the answer, puts it in the lists. */
export const placing = new Once<Terms[], Order[]>(async (terms, key) => {
  const orders = terms.map((each, index) => ({ ...each, client_order_id: index ? `${key}-${index}` : key }));
  const isPair = orders.length > 1;
  const { value, problem } = await call<Order | Page<Order>>(
    "POST",
    isPair ? "orders/oco" : "orders",
    isPair ? { orders } : orders[0],
  );
  void catchUp();
  return problem ? { problem } : { value: "results" in value ? value.results : [value] };
});

interface Close {
  contract?: string;
  quantity?: number;
  reverse?: boolean;
}

/** Closes one position or some of its lots, or with no contract all of them. */
export const closing = new Once<Close, Page<Order>>(async ({ contract, quantity, reverse }, key) => {
  const path = contract ? `positions/${contract}/${reverse ? "reverse" : "close"}` : "positions/flatten";
  const result = await call<Page<Order>>("POST", path, { client_order_id: key, quantity });
  void catchUp();
  return result;
});
