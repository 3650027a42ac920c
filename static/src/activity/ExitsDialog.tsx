// Setting, changing and clearing the take-profit and the stop-loss of a whole position.

import { useState } from "preact/hooks";

import { call, type Problem } from "../api/client";
import type { Order, Page, Position } from "../api/types";
import type { Decimal } from "../numbers/decimal";
import { readWhole } from "../numbers/reading";
import { openOrders } from "../state/account";
import { priceText, productOf } from "../state/market";
import { catchUp } from "../state/sync";
import { toast } from "../state/toasts";
import { count, t, vnd } from "../text";
import { PriceField, TrailField } from "../ticket/fields";
import { distanceIn, priceIn, priceOut } from "../ticket/typed";
import { Choice } from "../ui/Choice";
import { Dialog } from "../ui/Dialog";
import { Fact } from "../ui/Fact";
import { Field } from "../ui/Field";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";

const words = t.exits;
const LABELS = { take_profit: t.order.takeProfit, stop_loss: t.order.stopLoss };
const NAMES = ["take_profit", "stop_loss"] as const;

type Name = (typeof NAMES)[number];
type Way = keyof typeof words.ways;

/** The working orders that would close lots of the position in this way. */
function exitsOf({ contract, quantity }: Position, name: Name): Order[] {
  return openOrders.value.filter(
    (order) =>
      order.contract === contract &&
      order.side === (quantity > 0 ? "sell" : "buy") &&
      order.pending_change !== "cancel" &&
      order.quantity - order.filled_quantity <= Math.abs(quantity) &&
      (name === "stop_loss" ? order.stop_price !== null : order.type === "limit"),
  );
}

function read(contract: string, way: Way, text: string): Decimal | null {
  if (way === "price") return priceIn(contract, text);
  return way === "amount" ? readWhole(text) : distanceIn(text);
}

export function ExitsDialog({ position, onClose }: { position: Position; onClose(): void }) {
  const { contract } = position;
  const standing = (name: Name) => {
    const [order] = exitsOf(position, name);
    return order ? priceOut(contract, (order.stop_price ?? order.limit_price)!) : "";
  };
  const [way, setWay] = useState<Way>("price");
  const [texts, setTexts] = useState({
    take_profit: standing("take_profit"),
    stop_loss: standing("stop_loss"),
  });
  // An exit that is left empty keeps its price when the other is given in another way.
  const [others, setOthers] = useState({ take_profit: "", stop_loss: "" });
  const trailing = exitsOf(position, "stop_loss")[0]?.trail;
  const [trail, setTrail] = useState(trailing ? priceOut(contract, trailing) : "");
  const [problem, setProblem] = useState<Problem | null>(null);

  // The body states the exits that are wanted, not a change, so sending it twice does no harm.
  async function send() {
    const body: Record<string, Decimal | null> = {};
    for (const name of NAMES) {
      if (way !== "price" && others[name].trim()) body[`${name}_${way}`] = read(contract, way, others[name]);
      else if (texts[name].trim()) body[name] = read(contract, "price", texts[name]);
    }
    if (trail.trim()) body.trail = distanceIn(trail);
    if (Object.values(body).includes(null)) return;
    const result = await call<Page<Order>>("PUT", `positions/${contract}/exits`, body);
    void catchUp();
    if (result.problem) return setProblem(result.problem);
    const waits = result.value.results.some(({ status }) => status === "waiting");
    toast({
      tone: "good",
      title: result.value.results.length ? words.placed : words.cleared,
      text: waits ? words.waits : contract,
    });
    onClose();
  }

  function field(name: Name) {
    if (way === "price")
      return (
        <PriceField
          contract={contract}
          label={LABELS[name]}
          text={texts[name]}
          onText={(text) => setTexts((all) => ({ ...all, [name]: text }))}
          insist={false}
        />
      );
    const value = read(contract, way, others[name]);
    const echo = value && t.typed.understood(way === "amount" ? vnd(value) : priceText(contract, value));
    return (
      <Field
        label={LABELS[name]}
        hint={echo || (texts[name].trim() && words.staysAt(texts[name]))}
        error={!value && others[name].trim() && (way === "amount" ? t.typed.amount : words.needDistance)}
      >
        {(control) => (
          <input
            {...control}
            class="input"
            inputMode={way === "amount" ? "numeric" : "decimal"}
            value={others[name]}
            onInput={({ currentTarget: { value: text } }) => setOthers((all) => ({ ...all, [name]: text }))}
          />
        )}
      </Field>
    );
  }

  function choose(next: Way) {
    setWay(next);
    setOthers({ take_profit: "", stop_loss: "" });
  }

  return (
    <Dialog title={words.title(contract)} onClose={onClose}>
      <Form onSubmit={send}>
        <dl class="facts">
          <Fact label={t.order.quantity}>{t.common.lots(count(Math.abs(position.quantity)))}</Fact>
          <Fact label={t.activity.averagePrice}>{priceText(contract, position.average_price)}</Fact>
          <Fact label={t.activity.mark}>{priceText(contract, position.mark)}</Fact>
        </dl>
        <Choice label={words.way} look="segments" options={words.ways} value={way} onChange={choose} />
        <div class="pair">{NAMES.map(field)}</div>
        <TrailField contract={contract} text={trail} onText={setTrail} />
        <p class="hint">
          {words.advice[way]} {productOf(contract)?.daily_code ? words.today : words.untilCancelled}
        </p>
        {NAMES.some((name) => exitsOf(position, name).length > 1) && (
          <p class="note warn">{words.replaces}</p>
        )}
        <button class="button send primary">{words.confirm}</button>
        <Outcome of={problem} />
      </Form>
    </Dialog>
  );
}
