// From a place on the screen to a price. Only a whole number of ticks crosses over, so the price is exact.

import { type Decimal, multiply } from "../../numbers/decimal";
import { productOf } from "../../state/market";

export const tickOf = (contract: string) => productOf(contract)!.tick_size;

/** The nearest whole number of ticks from zero. */
export const ticksIn = (contract: string, value: number | Decimal) =>
  Math.round(Number(value) / Number(tickOf(contract)));

export const priceAt = (contract: string, ticks: number): Decimal =>
  multiply(tickOf(contract), String(BigInt(ticks)));

export const snapped = (contract: string, value: number) => priceAt(contract, ticksIn(contract, value));
