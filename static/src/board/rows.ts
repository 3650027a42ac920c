// Which contracts the board shows.

import type { Product } from "../api/types";

/** "Cà phê" is found by "ca phe". */
function fold(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("đ", "d");
}

/** Every listed month that matches a search; with no search, each product's priced months, or its nearest. */
export function contractsShown(product: Product, search: string, priced: ReadonlySet<string>): string[] {
  const words = fold(search).split(/\s+/).filter(Boolean);
  if (words.length) {
    const about = fold(`${product.code} ${product.name} ${product.venue}`);
    return product.contracts.filter((code) =>
      words.every((word) => `${code.toLowerCase()} ${about}`.includes(word)),
    );
  }
  const withPrice = product.contracts.filter((code) => priced.has(code));
  return withPrice.length ? withPrice : product.contracts.slice(0, 1);
}
