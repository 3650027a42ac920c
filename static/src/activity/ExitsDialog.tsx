// Setting, changing and clearing the take-profit and the stop-loss of a whole position.

import { useState } from "preact/hooks";

import { call, type Problem } from "../api/client";
import type { Order, Page, Position } from "../api/types";
import type { Stakes } from "../chart/trading/outlook";
import { compare, type Decimal } from "../numbers/decimal";
import { priceText, productOf } from "../state/market";
import { catchUp } from "../state/sync";
import { toast } from "../state/toasts";
import { t } from "../text";
import { describe } from "../text/orders";
import { DistanceField, PriceField, TrailField } from "../ticket/fields";
import { distanceIn, priceIn, priceOut } from "../ticket/typed";
import { AmountField, amountIn } from "../ui/AmountField";
import { Choice } from "../ui/Choice";
import { Dialog } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { useResource } from "../ui/useResource";
import { exitPrice } from "./exitPrice";
import { type Exit, EXIT_LABELS, EXITS, exitsOf } from "./exits";
import { PositionFacts } from "./PositionFacts";

const words = t.exits;

type Way = keyof typeof words.ways;

function read(contract: string, way: Way, text: string): Decimal | null {
  if (way === "price") return priceIn(contract, text);
  return way === "amount" ? amountIn(text) : distanceIn(text);
}

export function ExitsDialog({ position, onClose }: { position: Position; onClose(): void }) {
  const { contract } = position;
  const standing = (name: Exit) => {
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

  const { value: stakes } = useResource<Stakes>(
    `contracts/${contract}/stakes?lots=0`,
    `${position.quantity} ${position.average_price}`,
  );

  function priceOf(name: Exit): Decimal | null {
    if (way === "price" || !others[name].trim()) return priceIn(contract, texts[name]);
    const [size, tick] = [read(contract, way, others[name]), productOf(contract)?.tick_size];
    return size && stakes && tick ? exitPrice(stakes, tick, name, way, size) : null;
  }

  const side = position.quantity > 0 ? "sell" : "buy";
  // The server never moves back a stop that keeps its trail.
  const reached =
    trailing && !compare(distanceIn(trail) ?? "0", trailing) && exitsOf(position, "stop_loss")[0]!.stop_price;
  const asked = priceOf("stop_loss");
  const staysAt = reached && (!asked || compare(asked, reached) * position.quantity < 0) ? reached : null;
  const named = EXITS.flatMap((name) => {
    const price = name === "stop_loss" ? (staysAt ?? asked) : priceOf(name);
    const type = t.order.types[name === "stop_loss" ? "stop" : "limit"];
    return price ? `${type} ${priceText(contract, price)}` : [];
  });
  const lots = describe({ contract, side, quantity: Math.abs(position.quantity) });
  const detail = named.length ? `${lots} ${named.join(" / ")}` : undefined;

  // The body states the exits that are wanted, not a change, so sending it twice does no harm.
  async function send() {
    const body: Record<string, Decimal | null> = {};
    for (const name of EXITS) {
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

  function field(name: Exit) {
    if (way === "price")
      return (
        <PriceField
          contract={contract}
          label={EXIT_LABELS[name]}
          text={texts[name]}
          onText={(text) => setTexts((all) => ({ ...all, [name]: text }))}
          insist={false}
        />
      );
    const value = read(contract, way, others[name]);
    const hint = !others[name].trim() && texts[name].trim() && words.staysAt(texts[name]);
    const onText = (text: string) => setOthers((all) => ({ ...all, [name]: text }));
    const shared = { label: EXIT_LABELS[name], text: others[name], hint, onText };
    if (way === "distance") return <DistanceField contract={contract} {...shared} />;
    return <AmountField {...shared} error={!value && others[name].trim() && t.typed.amount} />;
  }

  function choose(next: Way) {
    setWay(next);
    setOthers({ take_profit: "", stop_loss: "" });
  }

  return (
    <Dialog title={words.title(contract)} onClose={onClose}>
      <Form onSubmit={send}>
        <PositionFacts position={position} />
        <Choice label={words.way} look="segments" options={words.ways} value={way} onChange={choose} />
        <div class="pair">{EXITS.map(field)}</div>
        <TrailField contract={contract} text={trail} onText={setTrail} />
        <p class="hint">
          {words.advice[way]} {productOf(contract)?.daily_code ? words.today : words.untilCancelled}
        </p>
        {EXITS.some((name) => exitsOf(position, name).length > 1) && (
          <p class="note warn">{words.replaces}</p>
        )}
        {staysAt && <p class="note">{words.trailStays(priceText(contract, staysAt))}</p>}
        <button class="button send primary" aria-description={detail}>
          {words.confirm}
          {detail && <small aria-hidden="true">{detail}</small>}
        </button>
        <Outcome of={problem} />
      </Form>
    </Dialog>
  );
}
