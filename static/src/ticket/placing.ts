import { call } from "../api/client";
import { Once } from "../api/once";
import type { Order, Terms } from "../api/types";
import { catchUp } from "../state/sync";

/** Every new order leaves through here. The stream, not the answer, puts it in the lists. */
export const placing = new Once<Terms, Order>(async (terms, key) => {
  const result = await call<Order>("POST", "orders", { ...terms, client_order_id: key });
  void catchUp();
  return result;
});
