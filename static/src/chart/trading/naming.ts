// What a button says: always the side, the lots, the type and the price.

import { EXIT_LABELS } from "../../activity/exits";
import type { Order, Terms } from "../../api/types";
import { priceText } from "../../state/market";
import { draft } from "../../ticket/draft";
import { named } from "../../ticket/naming";
import { lotsIn } from "../../ticket/typed";
import { heldIn, type Proposal, pricesAfter, unfilled } from "./proposal";
import { words } from "./text";

const rest = (order: Order): Terms => ({ ...order, quantity: unfilled(order) });

export function nameOf(asked: Proposal): string {
  switch (asked.act) {
    case "place":
      return named({ ...asked, quantity: lotsIn(draft.lots.value) ?? 0, limit_price: asked.price });
    case "move":
      return words.amend(named({ ...rest(asked.order), ...pricesAfter(asked.order, asked.price) }));
    case "bracket": {
      const exit = `${EXIT_LABELS[asked.exit]} ${priceText(asked.contract, asked.price)}`;
      return words.exitOf(exit, named(rest(asked.order)));
    }
    case "protect": {
      const quantity = Math.abs(heldIn(asked.contract)?.quantity ?? 0);
      const type = asked.exit === "stop_loss" ? "stop" : "limit";
      return `${EXIT_LABELS[asked.exit]}: ${named({ ...asked, type, quantity, limit_price: asked.price })}`;
    }
    case "cancel":
      return words.cancel(asked.orders.map((order) => named(rest(order))).join("; "));
  }
}
