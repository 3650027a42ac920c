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

/** Of the months that are not expiring: the most traded, else the nearest with a price, else the nearest. */
export function activeContract({ contracts, expiring }: Product): string {
  const volume = (code: string) => quotes.get(code)?.peek()?.volume ?? -1;
  const open = contracts.filter((code) => !expiring.includes(code));
  return open.reduce((best, code) => (volume(code) > volume(best) ? code : best), open[0] ?? contracts[0]!);
}

let hasArrived = false;

/**
 * On arrival, start from a contract that can be traded: the one remembered, else its product's active month,
 * else one that is held, else one that has a price. Later, only a contract that is delisted is replaced.
 */
export function chooseFirst(held: readonly string[]): void {
  const isListed = (code: string) => !!productOf(code)?.contracts.includes(code);
  if (!products.value.length || (hasArrived && isListed(chosen.value))) return;
  hasArrived = true;
  const remembered = productOf(chosen.value);
  const actives = products.value.map(activeContract);
  const wanted = [
    ...(remembered ? [chosen.value, activeContract(remembered)] : []),
    ...held,
    ...actives.filter((code) => priced.value.has(code)),
    ...actives,
  ];
  chosen.value =
    wanted.find((code) => isListed(code) && !productOf(code)!.expiring.includes(code)) ?? actives[0]!;
}
