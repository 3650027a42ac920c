import type { Stakes } from "../chart/trading/outlook";
import { type Decimal, divide, multiply, subtract } from "../numbers/decimal";
import type { Exit } from "./exits";

/** Where the server puts an exit that is given by distance or by money: on the tick, in the customer's favour. */
export function exitPrice(
  { quantity, cost, point_value: pointValue }: Stakes,
  tick: Decimal,
  exit: Exit,
  way: "distance" | "amount",
  size: Decimal,
): Decimal | null {
  if (!quantity) return null;
  const lotValue = multiply(String(Math.abs(quantity)), pointValue);
  const money = way === "amount" ? size : multiply(size, lotValue);
  const loss = exit === "stop_loss" ? money : subtract("0", money);
  // A long position's price comes out negative here, so rounding down takes it up.
  const ticks = divide(subtract(loss, multiply(cost, pointValue)), multiply(lotValue, tick), 0, "floor");
  return multiply(quantity > 0 ? subtract("0", ticks) : ticks, tick);
}
