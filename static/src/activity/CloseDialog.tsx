import { useState } from "preact/hooks";

import type { Problem } from "../api/client";
import type { Position, Terms } from "../api/types";
import { t } from "../text";
import { describe } from "../text/orders";
import { placing } from "../ticket/placing";
import { PreviewFacts, usePreview } from "../ticket/Preview";
import { Dialog } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { SendOnce } from "../ui/SendOnce";

export function CloseDialog({
  position: { contract, quantity },
  onClose,
}: {
  position: Position;
  onClose(): void;
}) {
  const [problem, setProblem] = useState<Problem | null>(null);
  const order: Terms = {
    contract,
    side: quantity > 0 ? "sell" : "buy",
    type: "market",
    quantity: Math.abs(quantity),
  };
  const preview = usePreview(order);

  async function send() {
    const result = await placing.send(order);
    if (result?.problem) setProblem(result.problem);
    else if (result) onClose();
  }

  return (
    <Dialog title={t.activity.closeTitle(contract)} onClose={onClose}>
      <Form onSubmit={send}>
        <p>{t.activity.closeAtMarket(describe(order))}</p>
        <PreviewFacts preview={preview} />
        {preview.value?.closing === false && <p class="note warn">{t.activity.closeOverlaps}</p>}
        <SendOnce once={placing} body={order} look={order.side} label={t.activity.closeConfirm} />
        {!placing.isInDoubt(order) && <Outcome of={problem ?? preview.problem ?? null} />}
      </Form>
    </Dialog>
  );
}
