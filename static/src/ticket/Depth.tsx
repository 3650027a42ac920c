// Five levels of each side of the book. A click on a bid starts a sale there, and one on an ask a purchase.

import type { Quote, Side } from "../api/types";
import type { Decimal } from "../numbers/decimal";
import { priceText, quoteOf } from "../state/market";
import { count, t } from "../text";
import { openTicket } from "./draft";

const LEVELS = 5;

interface Level {
  price: Decimal;
  lots: number;
}

/** The levels that an order on this side would take, best first. */
export function levelsOf(quote: Quote | null, side: Side): Level[] {
  if (!quote) return [];
  const [bids, asks] = quote.depth.split("|");
  const [price, lots, deeper] =
    side === "buy" ? [quote.ask, quote.ask_size, asks] : [quote.bid, quote.bid_size, bids];
  const behind = (deeper ? deeper.split(" ") : []).map((level) => level.split("x") as [Decimal, string]);
  return price === null
    ? []
    : [{ price, lots }, ...behind.map(([price, lots]) => ({ price, lots: Number(lots) }))];
}

export function Depth({ contract }: { contract: string }) {
  const quote = quoteOf(contract).value;
  const book = { sell: levelsOf(quote, "sell"), buy: levelsOf(quote, "buy") };
  const most = Math.max(1, ...[...book.sell, ...book.buy].map(({ lots }) => lots));

  function row(side: Side, level: Level | undefined) {
    if (!level) return <span class="level" />;
    const { price, lots } = level;
    const text = priceText(contract, price);
    const act = side === "buy" ? t.board.buyAt(text) : t.board.sellAt(text);
    // By the square root, so that one large order does not flatten the rest.
    const share = `${100 * Math.sqrt(lots / most)}%`;
    return (
      <button
        class="level"
        style={{ "--share": share }}
        title={act}
        aria-label={`${act}, ${t.common.lots(count(lots))}`}
        onClick={() => openTicket(contract, { side, price })}
      >
        <strong>{text}</strong> <span>{count(lots)}</span>
      </button>
    );
  }

  return (
    <div class="depth" role="group" aria-label={t.board.depth}>
      {(["sell", "buy"] as const).map((side) => (
        <div class={side === "buy" ? "asks" : "bids"}>
          <p class="level muted">
            <span>{side === "buy" ? t.board.ask : t.board.bid}</span> <span>{t.board.size}</span>
          </p>
          {Array.from({ length: LEVELS }, (_, index) => row(side, book[side][index]))}
        </div>
      ))}
    </div>
  );
}
