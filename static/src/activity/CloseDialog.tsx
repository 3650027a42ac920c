import { useState } from "preact/hooks";

import type { Problem } from "../api/client";
import type { Position } from "../api/types";
import { toast } from "../state/toasts";
import { t } from "../text";
import { describe } from "../text/orders";
import { closing } from "../ticket/placing";
import { Dialog } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { SendOnce } from "../ui/SendOnce";

interface Props {
  /** With none, the whole account is flattened. */
  contract?: string;
  positions: readonly Position[];
  onClose(): void;
}

export function CloseDialog({ contract, positions, onClose }: Props) {
  const [problem, setProblem] = useState<Problem | null>(null);
  const body = { contract };
  const words = t.activity;

  async function send() {
    const result = await closing.send(body);
    if (!result) return;
    if (result.problem) return setProblem(result.problem);
    for (const order of result.value.results.filter(({ status }) => status === "denied"))
      toast({ tone: "bad", title: describe(order), text: order.reason });
    onClose();
  }

  return (
    <Dialog title={contract ? words.closeTitle(contract) : words.flatten} onClose={onClose}>
      <Form onSubmit={send}>
        {positions.map(({ contract, quantity }) => (
          <p>
            {words.closeAtMarket(
              describe({ contract, side: quantity > 0 ? "sell" : "buy", quantity: Math.abs(quantity) }),
            )}
          </p>
        ))}
        <p class="hint">{contract ? words.closeAdvice : words.flattenAdvice}</p>
        <SendOnce
          once={closing}
          body={body}
          look="primary"
          label={contract ? words.closeConfirm : words.flattenConfirm}
        />
        {!closing.isInDoubt(body) && <Outcome of={problem} />}
      </Form>
    </Dialog>
  );
}
