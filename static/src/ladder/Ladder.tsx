// The price ladder. The market moves over its rows; the rows move only when the customer scrolls them.

import "./ladder.css";

import { useLayoutEffect, useRef, useState } from "preact/hooks";

import type { Order, Side } from "../api/types";
import { IconButton } from "../chart/IconButton";
import { nameOf } from "../chart/trading/naming";
import { heldIn, type Placing, priceOf, type Proposal, proposal, unfilled } from "../chart/trading/proposal";
import { mustWait, offer } from "../chart/trading/sending";
import { priceAt, ticksIn } from "../chart/trading/ticks";
import { compare, type Decimal } from "../numbers/decimal";
import { openOrders } from "../state/account";
import { priceText, quoteOf } from "../state/market";
import { count, NONE, t } from "../text";
import { levelsOf } from "../ticket/Depth";
import { draft } from "../ticket/draft";
import { lotsIn, marketOf } from "../ticket/typed";
import { Icon } from "../ui/Icon";
import { words } from "./text";

/** Rows either side of the middle one. Only those in view are drawn. */
const REACH = 2_000;
const ROW = matchMedia("(pointer: coarse)").matches ? 36 : 24;

function Own({ contract, orders }: { contract: string; orders: Order[] }) {
  if (!orders.length) return <span />;
  const cancel: Proposal = { act: "cancel", contract, orders };
  const lots = count(orders.reduce((sum, each) => sum + unfilled(each), 0));
  return (
    <button
      class="rung-own"
      data-kind={orders[0]!.side}
      data-stop={orders.some((each) => each.stop_price !== null)}
      aria-label={`${nameOf(cancel)}, ${t.common.lots(lots)}`}
      title={nameOf(cancel)}
      aria-disabled={mustWait("cancel")}
      onClick={() => offer(cancel)}
    >
      {lots}
      <Icon name="close" />
    </button>
  );
}

function Rungs({ contract, top, from, rows }: { contract: string; top: number; from: number; rows: number }) {
  const quote = quoteOf(contract).value;
  const ticks = (price: Decimal | null | undefined) => (price ? ticksIn(contract, price) : undefined);
  // One buys among the bids, which are the levels that a sale would take.
  const book = { buy: levelsOf(quote, "sell"), sell: levelsOf(quote, "buy") };
  const most = Math.max(1, ...[...book.buy, ...book.sell].map(({ lots }) => lots));
  const own = openOrders.value.filter(
    (each) => each.contract === contract && each.pending_change !== "cancel",
  );
  const [last, held, asked] = [ticks(quote?.last), ticks(heldIn(contract)?.average_price), proposal.value];

  function cells(side: Side, at: number, price: Decimal) {
    const order: Placing = { act: "place", contract, side, type: "limit", price };
    const lots = book[side].find((level) => ticks(level.price) === at)?.lots ?? 0;
    const band = quote?.band;
    const place = (
      <button
        class="rung-place"
        data-side={side}
        data-proposed={asked?.act === "place" && asked.side === side && ticks(asked.price) === at}
        style={{ "--share": `${100 * Math.sqrt(lots / most)}%` }}
        aria-label={lots ? `${nameOf(order)}, ${t.board.size} ${count(lots)}` : nameOf(order)}
        title={nameOf(order)}
        aria-disabled={mustWait("place")}
        disabled={!!band && (compare(price, band.low) < 0 || compare(price, band.high) > 0)}
        onClick={() => offer(order)}
      >
        {lots ? count(lots) : ""}
      </button>
    );
    const orders = own.filter((each) => each.side === side && ticks(priceOf(each)) === at);
    const mine = <Own contract={contract} orders={orders} />;
    return side === "buy" ? [mine, place] : [place, mine];
  }

  return Array.from({ length: rows }, (_, offset) => {
    const [index, at] = [from + offset, top - from - offset];
    const price = priceAt(contract, at);
    return (
      <div
        key={at}
        class="rung"
        data-last={at === last}
        data-held={at === held}
        style={{ top: `${index * ROW}px` }}
      >
        {cells("buy", at, price)}
        <strong>{priceText(contract, price)}</strong>
        {cells("sell", at, price)}
      </div>
    );
  });
}

function Scale({ contract, market }: { contract: string; market: number }) {
  const element = useRef<HTMLDivElement>(null);
  /** The ticks of the middle row. It is an object, so that centring twice on one price scrolls twice. */
  const [middle, setMiddle] = useState({ ticks: market });
  const [{ from, rows }, setWindow] = useState({ from: REACH, rows: 0 });

  function measure() {
    const { scrollTop, clientHeight } = element.current!;
    const from = Math.max(0, Math.floor(scrollTop / ROW));
    setWindow({ from, rows: Math.min(Math.ceil(clientHeight / ROW) + 1, 2 * REACH + 1 - from) });
  }

  useLayoutEffect(() => {
    const scroller = element.current!;
    let wasHidden = true;
    // A hidden element forgets how far it was scrolled.
    const sizing = new ResizeObserver(() => {
      if (wasHidden) scroller.scrollTop = (REACH - Math.floor(scroller.clientHeight / ROW / 2)) * ROW;
      wasHidden = !scroller.clientHeight;
      measure();
    });
    sizing.observe(scroller);
    return () => sizing.disconnect();
  }, [middle]);

  const top = middle.ticks + REACH;
  const isAway = top - market < from || top - market >= from + rows - 1;
  const lots = lotsIn(draft.lots.value);
  const head = (side: Side) => (
    <span data-side={side}>
      {t.order.sides[side]} {lots ? count(lots) : NONE} · {t.order.types.limit}
    </span>
  );
  return (
    <>
      <div class="ladder-head" data-away={isAway}>
        {head("buy")}
        <IconButton icon="centre" label={words.centre} onClick={() => setMiddle({ ticks: market })} />
        {head("sell")}
      </div>
      <div ref={element} class="rungs" tabIndex={0} role="group" aria-label={words.prices} onScroll={measure}>
        <div style={{ height: `${(2 * REACH + 1) * ROW}px`, "--row": `${ROW}px` }}>
          <Rungs {...{ contract, top, from, rows }} />
        </div>
      </div>
    </>
  );
}

export function Ladder({ contract }: { contract: string }) {
  const market = marketOf(contract);
  return (
    <div class="ladder" role="group" aria-label={words.title}>
      {market === null ? (
        <p class="empty">{words.noPrice}</p>
      ) : (
        <Scale contract={contract} market={ticksIn(contract, market)} />
      )}
    </div>
  );
}
