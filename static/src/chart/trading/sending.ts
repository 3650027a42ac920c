// Turns a proposal into requests, each of which counts once.

import { signal } from "@preact/signals";

import { EXITS, exitsOf } from "../../activity/exits";
import { call, explain, type Problem, type Result } from "../../api/client";
import { Once } from "../../api/once";
import type { Terms } from "../../api/types";
import { catchUp } from "../../state/sync";
import { toast } from "../../state/toasts";
import { draft } from "../../ticket/draft";
import { placing } from "../../ticket/placing";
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

type Change = [method: "PATCH" | "PUT" | "DELETE", path: string, body?: object];

/** These state what is wanted, so a repeat does no harm; but half a double click could hit another order. */
export const changing = new Once<Change[], unknown>(async (changes) => {
  const results = await Promise.all(changes.map((change) => call(...change)));
  void catchUp();
  return results.find(({ problem }) => problem) ?? { value: true };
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

function request(asked: Proposal): Promise<Result<unknown> | null> | null {
  if (asked.act !== "place") return changing.send(changesOf(asked));
  const terms = termsOf(asked);
  return terms && placing.send([terms]);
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
    // A cancellation, and a market order's fill, have toasts of their own.
    if (asked.act !== "cancel" && asked.price) toast({ tone: "plain", title: words.sent, text: name });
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
    const stop = asked.side === draft.side.value && priceIn(asked.contract, draft.stopLoss.value);
    proposal.value = stop ? { ...asked, stop_loss: stop } : asked;
    return;
  }
  const needsAsking = isThroughMarket(asked) || (asked.act === "place" && !termsOf(asked));
  const isAtOnce = oneClick.value && !needsAsking;
  proposal.value = isAtOnce ? null : asked;
  if (isAtOnce) void send(asked);
}

/** Whether a button that would send at once must wait for the last request. */
export const mustWait = (act: Proposal["act"]) => oneClick.value && isBusy(act);
