// Closing, by a quote order, a position that has left the screen.

import { useState } from "preact/hooks";

import { call, type Problem, type Result } from "../api/client";
import type { Page, Position, QuoteOrder } from "../api/types";
import { count, t } from "../text";
import { LotsField } from "../ticket/fields";
import { lotsIn } from "../ticket/typed";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { useResource } from "../ui/useResource";
import { words } from "./text";

export function Quoting({ position }: { position: Position }) {
  const { contract } = position;
  const { value, retry } = useResource<Page<QuoteOrder>>("quote-orders", position.quantity);
  const open = value?.results.find((each) => each.contract === contract && each.status === "requested");
  const [text, setText] = useState(String(Math.abs(position.quantity)));
  const [problem, setProblem] = useState<Problem | null>(null);
  const quantity = lotsIn(text);

  // Each request states the outcome wanted, so sending one twice does no harm.
  async function finish(sent: Promise<Result<unknown>>) {
    setProblem((await sent).problem ?? null);
    retry();
  }

  return (
    <Form onSubmit={() => quantity && finish(call("POST", "quote-orders", { contract, quantity }))}>
      <h3>{t.order.origins.quote}</h3>
      <p class="hint">{words.quoteAdvice}</p>
      {open && (
        <p class="note good" role="status">
          {words.quoteAsked(t.common.lots(count(open.quantity)))}
        </p>
      )}
      <LotsField label={t.order.quantity} text={text} onText={setText} insist />
      <p class="button-row">
        <button class="button primary">{words.askForQuote}</button>
        {open && (
          <button
            type="button"
            class="button"
            onClick={() => finish(call("DELETE", `quote-orders/${open.id}`))}
          >
            {words.withdraw}
          </button>
        )}
      </p>
      <Outcome of={problem} />
    </Form>
  );
}
