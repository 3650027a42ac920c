// Between a field's text and an order's figures, in the page's language and the contract's terms.

import type { Side } from "../api/types";
import { type Decimal, sign } from "../numbers/decimal";
import { type Reading, readPrice, readWhole, valueOf, writePrice } from "../numbers/reading";
import { marketPrice, productOf, quoteOf } from "../state/market";
import { language } from "../text";

/** Far past any order limit, and exact as a JavaScript number. */
const MOST_LOT_DIGITS = 6;

export const marketOf = (contract: string) => marketPrice(quoteOf(contract).value);

/** The price at which a market order on this side would start to fill. */
export function bestPrice(contract: string, side: Side): Decimal | null {
  return quoteOf(contract).value?.[side === "buy" ? "ask" : "bid"] ?? marketOf(contract);
}

export function priceReading(contract: string, text: string): Reading {
  return readPrice(text, language, marketOf(contract));
}

export function priceIn(contract: string, text: string): Decimal | null {
  return valueOf(priceReading(contract, text));
}

export function priceOut(contract: string, price: Decimal): string {
  return writePrice(price, language, productOf(contract)?.price_places ?? 0, marketOf(contract));
}

/** A distance between two prices, above zero. */
export function distanceIn(text: string): Decimal | null {
  const distance = valueOf(readPrice(text, language, "0"));
  return distance !== null && sign(distance) > 0 ? distance : null;
}

export function lotsIn(text: string): number | null {
  const lots = readWhole(text);
  return lots && lots.length <= MOST_LOT_DIGITS ? Number(lots) : null;
}
