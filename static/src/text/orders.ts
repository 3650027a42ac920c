import type { Terms } from "../api/types";
import { count, t } from ".";

/** "Buy 2 lots ZCEH26". */
export function describe({
  side,
  quantity,
  contract,
}: Pick<Terms, "side" | "quantity" | "contract">): string {
  return `${t.order.sides[side]} ${t.common.lots(count(quantity))} ${contract}`;
}
