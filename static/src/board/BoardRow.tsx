import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";

import type { Quote, Side } from "../api/types";
import { priceText, productOf } from "../state/market";
import { count, month, NONE, t } from "../text";
import { openTicket } from "../ticket/draft";
import { Tag } from "../ui/Tag";
import { Change, Last, PhaseTag } from "./figures";
import { useQuoteInView } from "./inView";
import { Star } from "./Star";

interface Column {
  name: Exclude<keyof typeof t.board, "sellAt" | "buyAt" | "otherMonths">;
  /** The higher the rank, the wider the board must be to show the column. */
  rank: 0 | 1 | 2 | 3;
  cell(quote: Quote): ComponentChildren;
}

/** A click on the bid starts a sale there, and one on the ask a purchase. */
function Take({ quote, side }: { quote: Quote; side: Side }) {
  const price = side === "buy" ? quote.ask : quote.bid;
  if (price === null) return <>{NONE}</>;
  const text = priceText(quote.contract, price);
  return (
    <button
      class="take"
      tabIndex={-1}
      title={side === "buy" ? t.board.buyAt(text) : t.board.sellAt(text)}
      onClick={(event) => {
        event.stopPropagation();
        openTicket(quote.contract, { side, price });
      }}
    >
      {text}
    </button>
  );
}

const quiet = (text: string) => <span class="muted">{text}</span>;

export const COLUMNS: Column[] = [
  { name: "last", rank: 0, cell: (quote) => <Last quote={quote} /> },
  { name: "change", rank: 0, cell: (quote) => <Change quote={quote} /> },
  { name: "bidSize", rank: 2, cell: (quote) => quiet(count(quote.bid_size)) },
  { name: "bid", rank: 1, cell: (quote) => <Take quote={quote} side="sell" /> },
  { name: "ask", rank: 1, cell: (quote) => <Take quote={quote} side="buy" /> },
  { name: "askSize", rank: 2, cell: (quote) => quiet(count(quote.ask_size)) },
  { name: "open", rank: 3, cell: (quote) => priceText(quote.contract, quote.open) },
  { name: "high", rank: 2, cell: (quote) => priceText(quote.contract, quote.high) },
  { name: "low", rank: 2, cell: (quote) => priceText(quote.contract, quote.low) },
  { name: "settlement", rank: 3, cell: (quote) => priceText(quote.contract, quote.previous_settlement) },
  { name: "volume", rank: 2, cell: (quote) => quiet(count(quote.volume)) },
];

export function BoardHead() {
  return (
    <thead>
      <tr>
        <th scope="col" class="watch">
          <span class="visually-hidden">{t.board.watchlist}</span>
        </th>
        <th scope="col">{t.common.contract}</th>
        {COLUMNS.map(({ name, rank }) => (
          <th scope="col" class={`numeric rank-${rank} ${name}`}>
            {t.board[name]}
          </th>
        ))}
      </tr>
    </thead>
  );
}

export function BoardRow({
  contract,
  isSelected,
  isTabStop,
}: {
  contract: string;
  isSelected: boolean;
  isTabStop: boolean;
}) {
  const row = useRef<HTMLTableRowElement>(null);
  const quote = useQuoteInView(contract, row);
  return (
    <tr
      ref={row}
      class={quote?.stale ? "quote stale" : "quote"}
      aria-current={isSelected}
      onClick={() => openTicket(contract)}
    >
      <td class="watch">
        <Star contract={contract} isTabStop={isTabStop} />
      </td>
      <th scope="row">
        <button class="contract" tabIndex={isTabStop ? 0 : -1}>
          <strong>{contract}</strong>{" "}
          <span class="contract-name">
            <span>{productOf(contract)?.name}</span> <span>{month(contract)}</span>
          </span>{" "}
          {productOf(contract)?.expiring.includes(contract) ? (
            <Tag tone="warn">{t.position.expiring}</Tag>
          ) : (
            quote && <PhaseTag quote={quote} />
          )}
        </button>
      </th>
      {COLUMNS.map(({ rank, cell }) => (
        <td class={`numeric rank-${rank}`}>{quote ? cell(quote) : quiet(NONE)}</td>
      ))}
    </tr>
  );
}
