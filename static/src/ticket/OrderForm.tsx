import { useState } from "preact/hooks";

import { EXIT_LABELS, EXITS } from "../activity/exits";
import { explain, type Problem } from "../api/client";
import type { Side, Terms, TimeInForce } from "../api/types";
import { priceText } from "../state/market";
import { date, t } from "../text";
import { describe } from "../text/orders";
import { Choice } from "../ui/Choice";
import { Field } from "../ui/Field";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { SendOnce } from "../ui/SendOnce";
import { draft, drafted, hasLimit, hasStop, isShut, needsStop, setType, stopSizing, typeLots } from "./draft";
import { LotsField, PriceField, TrailField } from "./fields";
import { idsOf, placing } from "./placing";
import { PreviewFacts, usePreview } from "./Preview";
import { RiskField } from "./RiskField";
import { bestPrice } from "./typed";

const CODES = { market: "MKT", limit: "LMT", stop: "STP", stop_limit: "STL", oco: "" };

/** "LMT 440.00", for the button that sends it. */
function termsOf(orders: Terms[]): string {
  const each = orders.map(({ contract, side, type, stop_price: stop, limit_price: limit, trail }) => {
    const best = type === "market" && bestPrice(contract, side);
    if (best) return `${CODES.market} ≈ ${priceText(contract, best)}`;
    const prices = [stop, limit].flatMap((price) => (price ? priceText(contract, price) : []));
    return [CODES[type], prices.join(" / "), trail && t.order.trailsBy(priceText(contract, trail))]
      .filter(Boolean)
      .join(" ");
  });
  const first = orders[0]!;
  const exits = EXITS.map(
    (name) => first[name] && `${EXIT_LABELS[name]} ${priceText(first.contract, first[name])}`,
  );
  return [...each, ...exits, first.queue && t.ticket.atTheOpen].filter(Boolean).join(" · ");
}

/** On its own, so that a tick redraws only the button. */
function Send({ contract, side, order }: { contract: string; side: Side; order: Terms[] | null }) {
  return (
    <SendOnce
      once={placing}
      body={order}
      look={side}
      detail={order ? termsOf(order) : undefined}
      label={order ? describe(order[0]!) : `${t.order.sides[side]} ${contract}`}
    />
  );
}

function Duration() {
  const { timeInForce } = draft;
  return (
    <Field label={t.order.timeInForce}>
      {(control) => (
        <select
          {...control}
          class="input"
          value={timeInForce.value}
          onChange={(event) => (timeInForce.value = event.currentTarget.value as TimeInForce)}
        >
          {Object.entries(t.order.timesInForce).map(([key, name]) => (
            <option value={key}>{name}</option>
          ))}
        </select>
      )}
    </Field>
  );
}

function LastDay({ insist }: { insist: boolean }) {
  const day = draft.expireDate.value;
  // The browser spells a date field in its own language, so the date is echoed in the page's.
  return (
    <Field
      label={t.order.expireDate}
      hint={day && t.typed.understood(date(day))}
      error={insist && !day && t.typed.date}
    >
      {(control) => (
        <input
          {...control}
          class="input"
          type="date"
          max="9999-12-31"
          value={day}
          onInput={(event) => (draft.expireDate.value = event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

function Exits({ contract }: { contract: string }) {
  const { bracket, takeProfit, stopLoss } = draft;
  const exits = { [t.order.takeProfit]: takeProfit, [t.order.stopLoss]: stopLoss };

  function toggle() {
    bracket.value = !bracket.value;
    stopSizing();
  }

  function startSizing() {
    bracket.value = true;
    requestAnimationFrame(() => document.querySelector<HTMLElement>(".risk input")?.focus());
  }

  return (
    <>
      <div class="bracket-line">
        <label class="tick">
          <input type="checkbox" checked={bracket} onChange={toggle} />
          {t.ticket.bracket}
        </label>
        {!bracket.value && (
          <button type="button" class="link" onClick={startSizing}>
            {t.risk.open}
          </button>
        )}
      </div>
      {bracket.value && (
        <div class="pair">
          {Object.entries(exits).map(([label, text]) => (
            <PriceField
              {...{ contract, label }}
              text={text.value}
              onText={(typed) => (text.value = typed)}
              insist={false}
            />
          ))}
        </div>
      )}
      {bracket.value && <RiskField contract={contract} />}
    </>
  );
}

function Queueing() {
  const { queue } = draft;
  return (
    <div class="note">
      {t.ticket.shut}
      <label class="tick">
        <input type="checkbox" checked={queue} onChange={() => (queue.value = !queue.value)} />
        <strong>{t.ticket.queue}</strong>
      </label>
      {queue.value && <p class="hint">{t.ticket.queued}</p>}
    </div>
  );
}

export function OrderForm({ contract }: { contract: string }) {
  const [insist, setInsist] = useState(false);
  const [sent, setSent] = useState<{ name: string; outcome: Problem | string } | null>(null);
  const order = drafted.value;
  const preview = usePreview(order?.[0] ?? null);
  const name = JSON.stringify(order);
  const outcome = sent?.name === name && !placing.isInDoubt(order) ? sent.outcome : null;
  const side = draft.side.value;
  const type = draft.type.value;

  async function send() {
    setInsist(!order);
    const result = order && (await placing.send(order));
    if (result)
      setSent({
        name,
        outcome: result.problem ?? t.ticket.placed(idsOf(result.value.made)),
      });
  }

  const bind = (text: typeof draft.lots) => ({
    insist,
    text: text.value,
    onText: (typed: string) => (text.value = typed),
  });
  // The preview is of the next order, and its refusal must not be mistaken for that of the one just sent.
  const cautions = preview.value?.warnings.map(({ detail }) => detail).join(" ");
  const warning = !outcome && (preview.problem ? explain(preview.problem) : cautions);
  return (
    <Form onSubmit={send}>
      {isShut.value && <Queueing />}
      <Choice
        label={t.order.side}
        look="segments"
        options={t.order.sides}
        value={side}
        onChange={(key) => (draft.side.value = key)}
      />
      <Choice
        label={t.order.type}
        look="segments"
        options={t.order.typeNames}
        codes={CODES}
        value={type}
        onChange={setType}
      />
      <div class="pair">
        <LotsField label={t.order.quantity} {...bind(draft.lots)} onText={typeLots} />
        <Duration />
      </div>
      {type !== "market" && (
        <div class="pair">
          {hasStop(type) && (
            <PriceField
              contract={contract}
              label={t.order.stopPrice}
              {...bind(draft.stop)}
              insist={insist && needsStop.value}
              hint={!needsStop.value && t.ticket.trailStart}
            />
          )}
          {type === "stop" && <TrailField contract={contract} {...bind(draft.trail)} />}
          {hasLimit(type) && (
            <PriceField contract={contract} label={t.order.limitPrice} {...bind(draft.limit)} />
          )}
        </div>
      )}
      {draft.timeInForce.value === "gtd" && <LastDay insist={insist} />}
      {type === "oco" ? <p class="hint">{t.ticket.ocoAdvice}</p> : <Exits contract={contract} />}
      <PreviewFacts preview={preview} />
      <div class="send-bar">
        <Send {...{ contract, side, order }} />
        <Outcome of={outcome} />
        {warning && (
          <p class="note warn" role="status">
            {warning}
          </p>
        )}
        {!outcome && preview.value?.closing && <p class="note">{t.ticket.closing}</p>}
      </div>
    </Form>
  );
}
