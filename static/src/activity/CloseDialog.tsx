import { useState } from "preact/hooks";

import type { Problem } from "../api/client";
import type { Position } from "../api/types";
import { count, t } from "../text";
import { describe } from "../text/orders";
import { LotsField } from "../ticket/fields";
import { named } from "../ticket/naming";
import { closing } from "../ticket/placing";
import { lotsIn } from "../ticket/typed";
import { Dialog } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { SendOnce } from "../ui/SendOnce";
import { PositionFacts } from "./PositionFacts";

interface Props {
  /** With none, the whole account is flattened. */
  contract?: string;
  positions: readonly Position[];
  onClose(): void;
}

export function CloseDialog({ contract, positions, onClose }: Props) {
  const [problem, setProblem] = useState<Problem | null>(null);
  // Until a number is typed, the close follows the position as it changes.
  const [typed, setTyped] = useState<string | null>(null);
  const held = Math.abs(positions[0]?.quantity ?? 0);
  const [reverse, setReverse] = useState(false);
  const lots = typed === null || reverse ? undefined : lotsIn(typed);
  const body = { contract, quantity: lots ?? undefined, reverse };
  const side = (positions[0]?.quantity ?? 0) > 0 ? "sell" : "buy";
  const words = t.activity;
  const adviceForOne = lots && lots < held ? words.closePartAdvice : words.closeAdvice;
  const advice = reverse ? words.reverseAdvice : contract ? adviceForOne : words.flattenAdvice;

  async function send() {
    const result = lots !== null && (await closing.send(body));
    if (!result) return;
    if (result.problem) return setProblem(result.problem);
    onClose();
  }

  return (
    <Dialog
      title={contract ? (reverse ? words.reverseTitle : words.closeTitle)(contract) : words.flatten}
      onClose={onClose}
    >
      <Form onSubmit={send}>
        {contract && positions[0] && <PositionFacts position={positions[0]} />}
        {contract && !reverse && (held > 1 || typed !== null) && (
          <LotsField label={words.closeLots} text={typed ?? String(held)} onText={setTyped} insist />
        )}
        {positions.map(({ contract, quantity }) => {
          const order = describe({
            contract,
            side: quantity > 0 ? "sell" : "buy",
            quantity: lots ?? Math.abs(quantity),
          });
          return (
            <p class={quantity > 0 ? "down" : "up"}>
              <strong>
                {words.closeAtMarket(order)} {reverse && words.reverseThen(order)}
              </strong>
            </p>
          );
        })}
        {contract && (
          <label class="tick">
            <input type="checkbox" checked={reverse} onChange={() => setReverse(!reverse)} />
            {words.reverse(t.common.lots(count(held)))}
          </label>
        )}
        <p class="hint">{advice}</p>
        <SendOnce
          once={closing}
          body={body}
          look="primary"
          detail={
            contract && held && lots !== null
              ? named({ contract, side, type: "market", quantity: reverse ? 2 * held : (lots ?? held) })
              : undefined
          }
          label={reverse ? words.reverseConfirm : contract ? words.closeConfirm : words.flattenConfirm}
        />
        {!closing.isInDoubt(body) && <Outcome of={problem} />}
      </Form>
    </Dialog>
  );
}
