import type { Terms } from "../api/types";
import { priceText } from "../state/market";
import { t } from "../text";
import { describe } from "../text/orders";
import { bestPrice } from "./typed";

/** The side, the lots, the type and the price, as a button says them. */
export function named(terms: Terms): string {
  const { contract, side, type } = terms;
  const prices = [terms.stop_price, terms.limit_price].flatMap((price) => price ?? []);
  const spelt = prices.map((price) => priceText(contract, price)).join(" / ");
  const price = type === "market" ? `≈\u00a0${priceText(contract, bestPrice(contract, side))}` : spelt;
  return `${describe(terms)} ${t.order.types[type]} ${price}`;
}
