// A position's levels and deadline, and its other ends: delivery, or a quote order.

import { useState } from "preact/hooks";

import { call, type Problem } from "../api/client";
import type { Page, Position, QuoteOrder } from "../api/types";
import { account } from "../state/account";
import { businessTime } from "../state/link";
import { priceText, productOf } from "../state/market";
import { catchUp } from "../state/sync";
import { count, moment, percent, t } from "../text";
import { LotsField } from "../ticket/fields";
import { lotsIn } from "../ticket/typed";
import { Dialog } from "../ui/Dialog";
import { Fact } from "../ui/Fact";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { Signed } from "../ui/Signed";
import { useResource } from "../ui/useResource";

const words = t.position;

interface RequestProps {
  position: Position;
  title: string;
  advice: string;
  label: string;
  /** What stands already, if anything does. */
  standing: string | null;
  /** Both state the outcome wanted, so that sending one twice does no harm. */
  send(quantity: number): Promise<{ problem?: Problem }>;
  withdraw(): Promise<{ problem?: Problem }>;
  onDone(): void;
}

function Request({ position, title, advice, label, standing, send, withdraw, onDone }: RequestProps) {
  const [text, setText] = useState(String(Math.abs(position.quantity)));
  const [problem, setProblem] = useState<Problem | null>(null);
  const lots = lotsIn(text);

  async function finish(sent: ReturnType<typeof withdraw>) {
    setProblem((await sent).problem ?? null);
    onDone();
  }

  return (
    <Form onSubmit={() => lots && finish(send(lots))}>
      <h3>{title}</h3>
      <p class="hint">{advice}</p>
      {standing && (
        <p class="note good" role="status">
          {standing}
        </p>
      )}
      <LotsField label={t.order.quantity} text={text} onText={setText} insist />
      <p class="button-row">
        <button class="button primary">{label}</button>
        {standing && (
          <button type="button" class="button" onClick={() => finish(withdraw())}>
            {words.withdraw}
          </button>
        )}
      </p>
      <Outcome of={problem} />
    </Form>
  );
}

function Delivery({ position, until }: { position: Position; until: string }) {
  const send = (quantity: number) => call("POST", `positions/${position.contract}/delivery`, { quantity });
  const lots = position.delivery_quantity;
  return (
    <Request
      {...{ position, send }}
      title={t.order.origins.delivery}
      advice={words.deliveryAdvice(moment(until))}
      label={words.register}
      standing={lots ? words.registered(t.common.lots(count(lots))) : null}
      withdraw={() => send(0)}
      onDone={catchUp}
    />
  );
}

function Quoting({ position }: { position: Position }) {
  const { contract } = position;
  const { value, retry } = useResource<Page<QuoteOrder>>("quote-orders", position.quantity);
  const open = value?.results.find((each) => each.contract === contract && each.status === "requested");
  return (
    <Request
      position={position}
      title={t.order.origins.quote}
      advice={words.quoteAdvice}
      label={words.askForQuote}
      standing={open ? words.quoteAsked(t.common.lots(count(open.quantity))) : null}
      send={(quantity) => call("POST", "quote-orders", { contract, quantity })}
      withdraw={() => call("DELETE", `quote-orders/${open?.id}`)}
      onDone={retry}
    />
  );
}

export function PositionDialog({ position, onClose }: { position: Position; onClose(): void }) {
  const { contract, registration } = position;
  const mayRegister = registration && Date.parse(businessTime.value) <= Date.parse(registration);
  return (
    <Dialog title={`${contract} · ${productOf(contract)?.name ?? ""}`} onClose={onClose}>
      <dl class="facts panel-body">
        <Fact label={position.quantity > 0 ? t.activity.long : t.activity.short}>
          {t.common.lots(count(Math.abs(position.quantity)))}
        </Fact>
        <Fact label={t.activity.averagePrice}>{priceText(contract, position.average_price)}</Fact>
        <Fact label={`${t.account.unrealized} (₫)`}>
          <Signed value={position.unrealized_pnl} />
        </Fact>
      </dl>
      <dl class="facts panel-body">
        {(["call", "cancel", "liquidate"] as const).map((level) => (
          <Fact label={`${t.account.levels[level]} (${percent(account.value?.levels[level], 0)})`}>
            {priceText(contract, position.level_prices[level])}
          </Fact>
        ))}
        <Fact label={words.closeOut}>{moment(position.close_out)}</Fact>
        {position.delivery_quantity > 0 && (
          <Fact label={words.forDelivery}>{count(position.delivery_quantity)}</Fact>
        )}
      </dl>
      <p class="hint under-facts">{words.levelsAdvice}</p>
      {!position.on_screen && <Quoting position={position} />}
      {mayRegister && <Delivery position={position} until={registration} />}
    </Dialog>
  );
}
