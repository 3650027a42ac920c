import { useState } from "preact/hooks";

import { call, type Problem } from "../api/client";
import type { Order } from "../api/types";
import { catchUp } from "../state/sync";
import { t } from "../text";
import { describe } from "../text/orders";
import { LotsField, PriceField } from "../ticket/fields";
import { named } from "../ticket/naming";
import { lotsIn, priceIn, priceOut } from "../ticket/typed";
import { Dialog } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";

export function AmendDialog({ order, onClose }: { order: Order; onClose(): void }) {
  const { contract } = order;
  const [lots, setLots] = useState(String(order.quantity));
  const [limit, setLimit] = useState(order.limit_price && priceOut(contract, order.limit_price));
  const [typedStop, setStop] = useState<string | null>(null);
  // Until a price is typed, the field follows a trailing stop as it moves.
  const stop = order.stop_price && (typedStop ?? priceOut(contract, order.stop_price));
  const [problem, setProblem] = useState<Problem | null>(null);

  // The body states the new terms, not a difference, so sending it twice does no harm.
  const body = {
    quantity: lotsIn(lots),
    ...(limit !== null && { limit_price: priceIn(contract, limit) }),
    ...(stop !== null && { stop_price: priceIn(contract, stop) }),
  };
  const isReadable = !Object.values(body).includes(null);
  const detail = isReadable ? named({ ...order, ...body, quantity: body.quantity! }) : undefined;

  async function send() {
    if (!isReadable) return;
    const terms = typedStop === null ? { ...body, stop_price: undefined } : body;
    const result = await call("PATCH", `orders/${order.id}`, terms);
    void catchUp();
    if (result.problem) setProblem(result.problem);
    else onClose();
  }

  return (
    <Dialog title={t.activity.amendTitle(order.id)} onClose={onClose}>
      <Form onSubmit={send}>
        <p>
          <strong>{describe(order)}</strong> · {t.order.types[order.type]}
        </p>
        <LotsField label={t.activity.amendTotal} text={lots} onText={setLots} insist />
        {stop !== null && (
          <PriceField contract={contract} label={t.order.stopPrice} text={stop} onText={setStop} insist />
        )}
        {limit !== null && (
          <PriceField contract={contract} label={t.order.limitPrice} text={limit} onText={setLimit} insist />
        )}
        <p class="hint">{t.activity.amendAdvice}</p>
        <button class="button send primary" aria-description={detail}>
          {t.activity.amendConfirm}
          {detail && <small aria-hidden="true">{detail}</small>}
        </button>
        <Outcome of={problem} />
      </Form>
    </Dialog>
  );
}
