// The customer's own prices in a contract, with whatever is being proposed.

import { type Exit, EXIT_LABELS, exitKind, EXITS, exitsOf } from "../../activity/exits";
import type { Order, Position, Side } from "../../api/types";
import type { Decimal } from "../../numbers/decimal";
import { openOrders } from "../../state/account";
import { count, t } from "../../text";
import { draft } from "../../ticket/draft";
import { bestPrice, lotsIn } from "../../ticket/typed";
import { showsOrders } from "../settings";
import type { Trade } from "./outlook";
import { heldIn, type Placing, priceOf, type Proposal, proposal, signOf, unfilled } from "./proposal";
import { words } from "./text";

export interface Mark {
  key: string;
  kind: "position" | "call" | Side | Exit;
  title: string;
  price: Decimal;
  trade?: Trade;
  order?: Order;
  isProposed?: boolean;
  /** The proposal that would put it at another price. Without it, it cannot be moved. */
  movedTo?(price: Decimal): Proposal;
}

const entryTitle = (side: Side, lots: number, type: Order["type"]) =>
  `${t.order.sides[side]} ${count(lots)} · ${t.order.types[type]}`;
const exitTitle = (exit: Exit, lots: number) => `${EXIT_LABELS[exit]} ${count(lots)}`;

/** Those that are placed once `entry` fills. */
function bracket(key: string, entry: Trade, prices: Partial<Record<Exit, Decimal | null>>) {
  return EXITS.flatMap((kind) => {
    const [price, title] = [prices[kind], exitTitle(kind, Math.abs(entry.lots))];
    return price ? { key: `${key} ${kind}`, kind, title, price, trade: { ...entry, exit: price } } : [];
  });
}

function ofPosition({ quantity, average_price: price, level_prices: { call } }: Position): Mark[] {
  const title = `${quantity > 0 ? t.activity.long : t.activity.short} ${count(Math.abs(quantity))}`;
  const marks: Mark[] = [{ key: "position", kind: "position", title, price }];
  return call === null ? marks : [...marks, { key: "call", kind: "call", title: words.call, price: call }];
}

function ofOrder(order: Order, asked: Proposal | null): Mark[] {
  const isProposed = asked?.act === "move" && asked.order.id === order.id;
  const price = isProposed ? asked.price : priceOf(order);
  if (price === null) return [];
  const [key, lots, exit] = [String(order.id), unfilled(order), exitKind(order)];
  const trade = { lots: signOf(order.side) * lots, price };
  const title = exit ? exitTitle(exit, lots) : entryTitle(order.side, lots, order.type);
  const mark: Mark = { key, kind: exit ?? order.side, title, price, trade, order, isProposed };
  if (order.pending_change === "cancel") return [mark, ...bracket(key, trade, order)];
  const { contract } = order;
  mark.movedTo = (price) => ({ act: "move", contract, order, price });
  const moved = asked?.act === "bracket" && asked.order.id === order.id ? asked : null;
  const exits = bracket(key, trade, moved ? { ...order, [moved.exit]: moved.price } : order).map(
    (each): Mark => ({
      ...each,
      isProposed: each.kind === moved?.exit,
      movedTo: (price) => ({ act: "bracket", contract, order, exit: each.kind, price }),
    }),
  );
  return [mark, ...exits];
}

function ofPlacing(asked: Placing): Mark[] {
  const { side, type } = asked;
  const [lots, price] = [lotsIn(draft.lots.value) ?? 1, asked.price ?? bestPrice(asked.contract, side)];
  if (price === null) return [];
  const trade = { lots: signOf(side) * lots, price };
  const entry: Mark = { key: "new", kind: side, title: entryTitle(side, lots, type), price, trade };
  if (asked.price) entry.movedTo = (price) => ({ ...asked, price });
  const exits = bracket("new", trade, asked).map((mark) => ({
    ...mark,
    movedTo: (price: Decimal) => ({ ...asked, [mark.kind]: price }),
  }));
  return [entry, ...exits].map((mark) => ({ ...mark, isProposed: true }));
}

/** The line of an exit that the position does not have yet. */
export function newExit({ contract, quantity }: Position, exit: Exit, price: Decimal): Mark {
  return {
    key: "new",
    kind: exit,
    title: exitTitle(exit, Math.abs(quantity)),
    price,
    trade: { lots: -quantity, price },
    isProposed: true,
    movedTo: (price) => ({ act: "protect", contract, exit, side: quantity > 0 ? "sell" : "buy", price }),
  };
}

/** Setting one exit restates the other for the whole position, so it is offered only if that changes nothing. */
export function missingExits(held: Position): Exit[] {
  const isWhole = (orders: Order[]) =>
    orders.every((each) => each.type !== "stop_limit" && !each.pending_change) &&
    new Set(orders.map(priceOf)).size === 1 &&
    orders.reduce((sum, each) => sum + unfilled(each), 0) === Math.abs(held.quantity);
  const standing = EXITS.map((exit) => exitsOf(held, exit));
  const canRestate = held.on_screen && standing.every((orders) => !orders.length || isWhole(orders));
  return canRestate ? EXITS.filter((_, index) => !standing[index]!.length) : [];
}

export function marksOf(contract: string): Mark[] {
  const held = heldIn(contract);
  const asked = proposal.value?.contract === contract ? proposal.value : null;
  const marks = [
    ...(held ? ofPosition(held) : []),
    ...openOrders.value.flatMap((order) => (order.contract === contract ? ofOrder(order, asked) : [])),
    ...(asked?.act === "place" ? ofPlacing(asked) : []),
    ...(asked?.act === "protect" && held ? [newExit(held, asked.exit, asked.price)] : []),
  ];
  return showsOrders.value ? marks : marks.filter(({ isProposed }) => isProposed);
}
