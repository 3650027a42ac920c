// Which contracts the board shows.

import type { Product } from "../api/types";
import { activeContract } from "../state/market";
import { closest, plain, withMonth } from "./search";

const MOST_MONTHS = 12;

/** With no search: a product's priced months, or else its active one. */
export function contractsShown(product: Product, priced: ReadonlySet<string>): string[] {
  const withPrice = product.contracts.filter((code) => priced.has(code));
  return withPrice.length ? withPrice : [activeContract(product)];
}

const codesOf = ({ code, daily_code: daily, venue }: Product) => [code, daily, venue];

/** The active month of each product that is meant, best first; then the first one's other months. */
export function contractsFound(products: readonly Product[], search: string): [string[], string[]] {
  const named = (text: string) => closest(products, text, ({ names }) => names, codesOf);
  const found = named(search);
  if (found[0]) {
    const actives = found.map(activeContract);
    return [actives, found[0].contracts.filter((code) => code !== actives[0]).slice(0, MOST_MONTHS)];
  }
  // The start of a contract's code, or else a name and a month.
  const byCode = products
    .flatMap(({ contracts }) => contracts)
    .filter((code) => plain(code).startsWith(plain(search).replaceAll(" ", "")));
  if (byCode.length) return [byCode.slice(0, MOST_MONTHS), []];
  const [name, isThen] = withMonth(search);
  const dated = named(name).flatMap(({ contracts }) => contracts.filter(isThen));
  return [dated.slice(0, MOST_MONTHS), []];
}
