// A take-profit and a stop-loss for a position that is already open.

import { useState } from "preact/hooks";

import type { Problem } from "../api/client";
import type { Position, Side, Terms } from "../api/types";
import { compare } from "../numbers/decimal";
import { openOrders } from "../state/account";
import { priceText, productOf } from "../state/market";
import { toast } from "../state/toasts";
import { count, t } from "../text";
import { describe } from "../text/orders";
import { LotsField, PriceField } from "../ticket/fields";
import { placing } from "../ticket/placing";
import { lotsIn, priceIn } from "../ticket/typed";
import { Dialog } from "../ui/Dialog";
import { Fact } from "../ui/Fact";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { SendOnce } from "../ui/SendOnce";

const words = t.exits;

/** The lots that no working order closes yet. Exits for more would open the other side. */
function uncovered({ contract, quantity }: Position, side: Side): number {
  const byPair = new Map<number, number>();
  for (const order of openOrders.value) {
    if (order.contract !== contract || order.side !== side || order.pending_change === "cancel") continue;
    const pair = Math.min(order.id, order.partner ?? order.id);
    byPair.set(pair, Math.max(byPair.get(pair) ?? 0, order.quantity - order.filled_quantity));
  }
  return Math.max(
    0,
    [...byPair.values()].reduce((left, lots) => left - lots, Math.abs(quantity)),
  );
}

/** On the wrong side of the market, an exit would trade at once. */
function misplaced({ contract, quantity, mark }: Position, exits: Terms[]): string | null {
  for (const { type, limit_price: limit, stop_price: stop } of exits) {
    const wanted = Math.sign(type === "limit" ? quantity : -quantity);
    if (mark === null || compare((limit ?? stop)!, mark) === wanted) continue;
    const name = type === "limit" ? t.order.takeProfit : t.order.stopLoss;
    return (wanted > 0 ? words.mustBeAbove : words.mustBeBelow)(name, priceText(contract, mark));
  }
  return null;
}

export function ExitsDialog({ position, onClose }: { position: Position; onClose(): void }) {
  const { contract } = position;
  const side: Side = position.quantity > 0 ? "sell" : "buy";
  const free = uncovered(position, side);
  const [lots, setLots] = useState(String(free));
  const [profit, setProfit] = useState("");
  const [loss, setLoss] = useState("");
  const [insist, setInsist] = useState(false);
  const [problem, setProblem] = useState<Problem | null>(null);

  const isDayOnly = !!productOf(contract)?.daily_code;
  const quantity = lotsIn(lots) ?? 0;
  const shared = { contract, side, quantity, time_in_force: isDayOnly ? "day" : "gtc" } as const;
  const exits: Terms[] = [];
  if (profit.trim()) exits.push({ ...shared, type: "limit", limit_price: priceIn(contract, profit) });
  if (loss.trim()) exits.push({ ...shared, type: "stop", stop_price: priceIn(contract, loss) });
  const isReadable = quantity > 0 && exits.every((exit) => exit.limit_price ?? exit.stop_price);
  const inDoubt = placing.isInDoubt(exits);
  const objection =
    (!exits.length && words.needOne) ||
    (quantity > free && words.tooMany(t.common.lots(count(free)))) ||
    (isReadable && misplaced(position, exits));

  async function send() {
    setInsist(true);
    const result = isReadable && (inDoubt || !objection) && (await placing.send(exits));
    if (!result) return;
    if (result.problem) return setProblem(result.problem);
    toast({ tone: "good", title: words.placed, text: describe(shared) });
    onClose();
  }

  const isSettled = !inDoubt && placing.phase.value !== "sending";
  return (
    <Dialog title={words.title(contract)} onClose={onClose}>
      {!free && isSettled ? (
        <p class="panel-body">{words.covered}</p>
      ) : (
        <Form onSubmit={send}>
          <dl class="facts">
            <Fact label={t.activity.averagePrice}>{priceText(contract, position.average_price)}</Fact>
            <Fact label={t.activity.mark}>{priceText(contract, position.mark)}</Fact>
          </dl>
          <div class="pair">
            <PriceField
              contract={contract}
              label={t.order.takeProfit}
              text={profit}
              onText={setProfit}
              insist={false}
            />
            <PriceField
              contract={contract}
              label={t.order.stopLoss}
              text={loss}
              onText={setLoss}
              insist={false}
            />
          </div>
          <LotsField label={t.order.quantity} text={lots} onText={setLots} insist />
          <p class="hint">
            {words.advice} {isDayOnly ? words.today : words.untilCancelled}
          </p>
          <SendOnce once={placing} body={exits} look="primary" label={words.confirm} />
          {insist && objection && isSettled && (
            <p class="note warn" role="alert">
              {objection}
            </p>
          )}
          {!inDoubt && <Outcome of={problem} />}
        </Form>
      )}
    </Dialog>
  );
}
