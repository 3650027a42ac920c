import { signal } from "@preact/signals";
import { useState } from "preact/hooks";

import { call, type Problem } from "../api/client";
import type { Alert } from "../api/types";
import { priceText, selected } from "../state/market";
import { toast } from "../state/toasts";
import { t } from "../text";
import { PriceField } from "../ticket/fields";
import { marketOf, priceIn } from "../ticket/typed";
import { Choice } from "../ui/Choice";
import { Dialog } from "../ui/Dialog";
import { Fact } from "../ui/Fact";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";

const words = t.alerts;

export const condition = ({ contract, direction, price }: Alert) =>
  `${words.directions[direction]} ${priceText(contract, price)}`;

export function AlertForm({ contract, onSet }: { contract: string; onSet(): void }) {
  const [direction, setDirection] = useState<Alert["direction"]>("above");
  const [text, setText] = useState("");
  const [insist, setInsist] = useState(false);
  const [problem, setProblem] = useState<Problem | null>(null);

  async function send() {
    const price = priceIn(contract, text);
    setInsist(price === null);
    if (price === null) return;
    const result = await call<Alert>("POST", "alerts", { contract, direction, price });
    setProblem(result.problem ?? null);
    if (!result.value) return;
    toast({ tone: "good", title: words.set, text: `${contract} · ${condition(result.value)}` });
    setText("");
    onSet();
  }

  return (
    <Form onSubmit={send}>
      <dl class="facts">
        <Fact label={t.board.last}>{priceText(contract, marketOf(contract))}</Fact>
      </dl>
      <Choice
        label={words.when}
        look="segments"
        options={words.directions}
        value={direction}
        onChange={(key) => setDirection(key)}
      />
      <PriceField contract={contract} label={t.activity.price} text={text} onText={setText} insist={insist} />
      <p class="hint">{words.advice}</p>
      <button class="button send primary">{words.confirm}</button>
      <Outcome of={problem} />
    </Form>
  );
}

/** Whether an alert is being set on the contract in hand. */
export const alerting = signal(false);

export function AlertDialog() {
  const contract = selected.value;
  const close = () => (alerting.value = false);
  return alerting.value && contract ? (
    <Dialog title={`${words.add} · ${contract}`} onClose={close}>
      <AlertForm contract={contract} onSet={close} />
    </Dialog>
  ) : null;
}
