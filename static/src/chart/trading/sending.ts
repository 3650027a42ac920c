// Turns a proposal into requests, each of which counts once.

import { signal } from "@preact/signals";

import { EXITS, exitsOf } from "../../activity/exits";
import { call, explain, type Problem, type Result } from "../../api/client";
import { Once } from "../../api/once";
import type { Terms } from "../../api/types";
import { openOrders } from "../../state/account";
import { catchUp } from "../../state/sync";
import { toast } from "../../state/toasts";
import { draft } from "../../ticket/draft";
import { placing, type Sent } from "../../ticket/placing";
import { lotsIn, priceIn } from "../../ticket/typed";
import { oneClick } from "../settings";
import { nameOf } from "./naming";
import {
  heldIn,
  isThroughMarket,
  type Placing,
  priceOf,
  pricesAfter,
  type Proposal,
  proposal,
  stillApplies,
} from "./proposal";
import { words } from "./text";

/** A market order that is not seen to fill this soon is acknowledged, or it would be sent again. */
const FILL_MS = 400;

type Change = [method: "PATCH" | "PUT" | "DELETE", path: string, body?: object];

/** These state what is wanted, so a repeat does no harm; but half a double click could hit another order. */
export const changing = new Once<Change[], null>(async (changes) => {
  const results = await Promise.all(changes.map((change) => call(...change)));
  void catchUp();
  const problem = results.find((each) => each.problem)?.problem;
  return problem ? { problem } : { value: null };
});

export const refused = signal<{ asked: Proposal; problem: Problem } | null>(null);

/** Null while the lots cannot be read. */
export function termsOf({ contract, side, type, price, lasts, queue, take_profit, stop_loss }: Placing) {
  const quantity = lotsIn(draft.lots.value);
  const prices = { [`${type}_price`]: price, take_profit, stop_loss };
  const terms = { contract, side, type, quantity, time_in_force: lasts ? "gtc" : "day", queue, ...prices };
  return quantity ? (terms as Terms) : null;
}

export function changesOf(asked: Exclude<Proposal, Placing>): Change[] {
  if (asked.act === "cancel") return asked.orders.map(({ id }) => ["DELETE", `orders/${id}`]);
  if (asked.act === "move")
    return [["PATCH", `orders/${asked.order.id}`, pricesAfter(asked.order, asked.price)]];
  if (asked.act === "bracket")
    return [["PATCH", `orders/${asked.order.id}/exits`, { [asked.exit]: asked.price }]];
  // The route clears an exit that is left out, so the other one is given as it stands.
  const held = heldIn(asked.contract);
  const [profit, loss] = EXITS.map((exit) => held && exitsOf(held, exit)[0]);
  const standing = {
    take_profit: profit && priceOf(profit),
    stop_loss: loss && priceOf(loss),
    trail: loss?.trail,
  };
  return [["PUT", `positions/${asked.contract}/exits`, { ...standing, [asked.exit]: asked.price }]];
}

export const isBusy = (act: Proposal["act"]) =>
  (act === "place" ? placing : changing).phase.value !== "ready";

function request(asked: Proposal): Promise<Result<Sent | null> | null> | null {
  if (asked.act !== "place") return changing.send(changesOf(asked));
  const terms = termsOf(asked);
  return terms && placing.send([terms]);
}

/** A cancellation, a repeat and a market order's fill have toasts of their own. */
function acknowledge(asked: Proposal, name: string, sent: Sent | null): void {
  if (asked.act === "cancel" || sent?.isRepeat) return;
  const tell = () => toast({ tone: "plain", title: words.sent, text: name });
  const isUnfilled = () => openOrders.value.some(({ id }) => id === sent?.made[0]?.id);
  if (asked.price) tell();
  else setTimeout(() => isUnfilled() && tell(), FILL_MS);
}

/** One that fails stays proposed, so that it can be mended, or sent again under the same key. */
export async function send(asked: Proposal): Promise<void> {
  const name = nameOf(asked);
  const result = await request(asked);
  if (!result) return;
  const isReplaced = proposal.value !== null && proposal.value !== asked;
  if (!result.problem) {
    // A new order that was moved while it was on its way must not be offered a second time.
    if (!isReplaced || (asked.act === "place" && proposal.value?.act === "place")) proposal.value = null;
    acknowledge(asked, name, result.value);
  } else if (isReplaced || !stillApplies(asked)) {
    toast({ tone: "bad", title: name, text: explain(result.problem) });
  } else {
    refused.value = { asked, problem: result.problem };
    proposal.value = asked;
  }
}

/** Send it if the customer trades by one click; else ask. */
export function offer(asked: Proposal): void {
  // Lots that were sized by risk are safe only with the stop-loss that they were sized for.
  if (asked.act === "place" && draft.risk.value.trim()) {
    const exit = (text: string) => priceIn(asked.contract, text) ?? undefined;
    const exits = { stop_loss: exit(draft.stopLoss.value), take_profit: exit(draft.takeProfit.value) };
    proposal.value = asked.side === draft.side.value ? { ...asked, ...exits } : asked;
    return;
  }
  const needsAsking = isThroughMarket(asked) || (asked.act === "place" && !termsOf(asked));
  const isAtOnce = oneClick.value && !needsAsking;
  proposal.value = isAtOnce ? null : asked;
  if (isAtOnce) void send(asked);
}

/** Whether a button that would send at once must wait for the last request. */
export const mustWait = (act: Proposal["act"]) => oneClick.value && isBusy(act);
