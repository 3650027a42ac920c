// Products, quotes and the contract in hand.

import { batch, computed, type Signal, signal } from "@preact/signals";

import { get } from "../api/client";
import type { Page, Product, Quote } from "../api/types";
import type { Decimal } from "../numbers/decimal";
import { number } from "../text";
import { stored } from "./stored";

export const products = signal<readonly Product[]>([]);
export const marketState = signal<"loading" | "ready" | "failed">("loading");
/** The contracts that have a quote. */
export const priced = signal<ReadonlySet<string>>(new Set());

const productsByCode = computed(
  () => new Map(products.value.map((each) => [each.daily_code || each.code, each])),
);
// One signal a contract, so that a tick redraws one row.
const quotes = new Map<string, Signal<Quote | null>>();

export function quoteOf(contract: string): Signal<Quote | null> {
  if (!quotes.has(contract)) quotes.set(contract, signal(null));
  return quotes.get(contract)!;
}

/** Product codes hold digits and month letters too, so a contract's code is read from the right. */
export function productOf(contract: string): Product | undefined {
  const start = contract.slice(0, -3);
  return productsByCode.value.get(start) ?? productsByCode.value.get(start.replace(/D\d\d$/, ""));
}

export function priceText(contract: string, price: Decimal | null | undefined): string {
  return number(price, productOf(contract)?.price_places);
}

export function marketPrice(quote: Quote | null): Decimal | null {
  return quote?.last ?? quote?.previous_settlement ?? null;
}

export function putQuote(quote: Quote): void {
  quoteOf(quote.contract).value = quote;
  if (!priced.value.has(quote.contract)) priced.value = new Set(priced.value).add(quote.contract);
}

/** The stream may have told a newer price while the list was on its way. */
function isNotOvertaken(quote: Quote): boolean {
  const held = quoteOf(quote.contract).value;
  return !held || Date.parse(held.time) <= Date.parse(quote.time);
}

export async function loadMarket({ withProducts }: { withProducts: boolean }): Promise<void> {
  const [listed, quoted] = await Promise.all([
    withProducts || marketState.value !== "ready" ? get<Page<Product>>("products") : null,
    get<Page<Quote>>("quotes"),
  ]);
  batch(() => {
    quoted.value?.results.filter(isNotOvertaken).forEach(putQuote);
    if (listed?.value) products.value = listed.value.results;
    marketState.value = listed?.value || products.value.length ? "ready" : "failed";
  });
}

export const chosen = stored("contract");

/** The contract in the ticket. It never changes under the customer's hand: see `chooseFirst`. */
export const selected = computed(() => (productOf(chosen.value) ? chosen.value : null));

/** On arrival, with no listed contract remembered, start from one that is held, else one that has a price. */
export function chooseFirst(held: readonly string[]): void {
  const listed = products.value.flatMap((product) => product.contracts);
  if (listed.includes(chosen.value) || !listed.length) return;
  chosen.value = held[0] ?? listed.find((code) => priced.value.has(code)) ?? listed[0]!;
}
