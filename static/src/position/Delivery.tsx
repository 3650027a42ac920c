// Registering lots for physical delivery. Few mean to, so it takes three deliberate steps.

import { useState } from "preact/hooks";

import { call, get, type Problem } from "../api/client";
import type { Position } from "../api/types";
import type { Decimal } from "../numbers/decimal";
import { priceText } from "../state/market";
import { catchUp } from "../state/sync";
import { count, date, moment, t, vnd } from "../text";
import { LotsField } from "../ticket/fields";
import { lotsIn } from "../ticket/typed";
import { Fact } from "../ui/Fact";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { words } from "./text";

interface Commitment {
  quantity: number;
  is_purchase: boolean;
  price: Decimal;
  value: Decimal;
  margin: Decimal;
  first_notice: string;
}

export function Delivery({ position, until }: { position: Position; until: string }) {
  const { contract, delivery_quantity: registered } = position;
  const path = `positions/${contract}/delivery`;
  const [text, setText] = useState("");
  const [insist, setInsist] = useState(false);
  const [asked, setAsked] = useState<Commitment | null>(null);
  const [agreed, agree] = useState(false);
  const [problem, setProblem] = useState<Problem | null>(null);

  async function review() {
    const lots = lotsIn(text);
    setInsist(!lots);
    if (!lots) return;
    const result = await get<Commitment>(`${path}?quantity=${lots}`);
    setProblem(result.problem ?? null);
    setAsked(result.value ?? null);
    agree(false);
  }

  // The body states the lots in all, so sending it twice does no harm.
  async function register(quantity: number) {
    const result = await call("POST", path, { quantity });
    setProblem(result.problem ?? null);
    if (result.value) setAsked(null);
    void catchUp();
  }

  const choosing = (
    <Form onSubmit={review}>
      <p class="hint">{words.deliveryAdvice(moment(until))}</p>
      <LotsField label={words.forDelivery} text={text} onText={setText} insist={insist} />
      <button class="button">{words.review}</button>
    </Form>
  );
  const confirming = asked && (
    <Form onSubmit={() => agreed && register(asked.quantity)}>
      <dl class="facts">
        <Fact label={words.forDelivery}>{count(asked.quantity)}</Fact>
        <Fact label={words.valueAt(priceText(contract, asked.price))}>
          <strong>{vnd(asked.value)}</strong>
        </Fact>
        <Fact label={words.marginFrom(date(asked.first_notice))}>{vnd(asked.margin)}</Fact>
      </dl>
      <label class="tick note warn">
        <input type="checkbox" checked={agreed} onChange={() => agree(!agreed)} />
        {asked.is_purchase ? words.agreeToTake : words.agreeToMake}
      </label>
      <p class="button-row">
        <button class="button primary" aria-disabled={!agreed}>
          {words.register}
        </button>
        <button type="button" class="button" onClick={() => setAsked(null)}>
          {t.common.back}
        </button>
      </p>
    </Form>
  );
  return (
    <div class="delivery">
      {registered > 0 && (
        <p class="note question" role="status">
          {words.registered(t.common.lots(count(registered)))}
          <button class="button small" onClick={() => register(0)}>
            {words.withdraw}
          </button>
        </p>
      )}
      <details>
        <summary>{words.delivery}</summary>
        {confirming || choosing}
      </details>
      <Outcome of={problem} />
    </div>
  );
}
