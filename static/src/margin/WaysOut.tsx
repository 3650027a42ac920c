// Under a margin call: what to pay, beside what to close.

import { useRef, useState } from "preact/hooks";

import type { Problem } from "../api/client";
import { Once } from "../api/once";
import type { DepositInstructions } from "../api/types";
import { BankDetails, Code } from "../money/Deposit";
import { sign } from "../numbers/decimal";
import { account } from "../state/account";
import { priceText } from "../state/market";
import { count, percent, t, vnd } from "../text";
import { describe } from "../text/orders";
import { nothingNew, sendOrders } from "../ticket/placing";
import { Fact } from "../ui/Fact";
import { LoadFailed } from "../ui/FeedEnd";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { Panel } from "../ui/Panel";
import { SendOnce } from "../ui/SendOnce";
import { useResource } from "../ui/useResource";
import { words } from "./text";
import type { Close, Ways } from "./types";
import { useFresh } from "./useFresh";

type Lots = Omit<Close, "price">[];

/** Each contract has a key of its own, so a retry sends again only what did not go. */
const closingLots = new Once<Lots, true>(async (lots, key) => {
  const results = await Promise.all(
    lots.map(({ contract, quantity }) =>
      sendOrders(`positions/${contract}/close`, { client_order_id: `${key}-${contract}`, quantity }),
    ),
  );
  if (results.every(({ value }) => value?.isRepeat))
    return { problem: nothingNew(results.flatMap(({ value }) => value!.made)) };
  const problems = results.flatMap(({ problem }) => problem ?? []);
  // A doubt outranks a refusal, for it must keep the key.
  const problem = problems.find(({ status }) => status !== 422) ?? problems[0];
  return problem ? { problem } : { value: true };
});

function Pay() {
  const { value: to, problem, retry } = useResource<DepositInstructions>("deposit-instructions");
  const shortfall = account.value?.shortfall ?? "0";
  return (
    <Panel title={words.pay}>
      <div class="form panel-body">
        <p class="way-figure">{vnd(shortfall)}</p>
        {problem && <LoadFailed retry={retry} />}
        {to?.vietqr && <Code shortfall={shortfall} />}
        <p class="hint">{words.payAdvice}</p>
        {to && (
          <details open={!to.vietqr}>
            <summary>{words.byHand}</summary>
            <BankDetails to={to} shortfall={shortfall} />
          </details>
        )}
      </div>
    </Panel>
  );
}

function Closing({ ways, onSent }: { ways: Ways; onSent(): void }) {
  const [outcome, setOutcome] = useState<Problem | string | null>(null);
  const [doubted, setDoubted] = useState<Lots | null>(null);
  // An offer that was read before the closes went must not be taken a second time.
  const [spent, spend] = useState<Ways | null>(null);
  const newest = useRef(ways);
  newest.current = ways;
  const { closes, after_closes: after } = ways;
  const lots = doubted ?? closes.map(({ contract, side, quantity }) => ({ contract, side, quantity }));
  const isWaiting = !doubted && (ways.is_closing || ways === spent);
  const total = t.common.lots(count(lots.reduce((sum, { quantity }) => sum + quantity, 0)));
  const expected = closes.map(({ contract, price }) => priceText(contract, price)).join(" · ");

  async function send() {
    const result = !isWaiting && (await closingLots.send(lots));
    if (!result) return;
    setDoubted(closingLots.isInDoubt(lots) ? lots : null);
    setOutcome(result.problem ?? null);
    spend(newest.current);
    onSent();
  }

  return (
    <Form onSubmit={send}>
      {isWaiting ? (
        <p class="note" role="status">
          {words.closing}
        </p>
      ) : lots.length ? (
        <>
          <p class="way-figure">{total}</p>
          <SendOnce
            once={closingLots}
            body={lots}
            look="primary"
            label={lots.map(describe).join("\n")}
            detail={doubted ? t.order.types.market : `${t.order.types.market} ≈\u00a0${expected}`}
          />
          <dl class="facts">
            <Fact label={t.ticket.fee}>{vnd(ways.fees)}</Fact>
            <Fact label={words.ratioAfter}>
              <strong>{after.margin_ratio ? percent(after.margin_ratio) : t.account.noPositions}</strong>
            </Fact>
          </dl>
          {sign(after.shortfall) > 0 && <p class="note warn">{words.stillShort(vnd(after.shortfall))}</p>}
          <p class="hint">{words.closeAdvice}</p>
        </>
      ) : (
        <p>{words.nothingToClose}</p>
      )}
      {ways.obstacles.map(({ detail }) => (
        <p class="note warn">{detail}</p>
      ))}
      {!doubted && <Outcome of={outcome} />}
    </Form>
  );
}

export function WaysOut() {
  const { value: ways, problem, retry } = useFresh<Ways>("account/ways-out");
  const absence = problem ? <LoadFailed retry={retry} /> : <p class="empty">{t.common.loading}</p>;
  return (
    <div class="ways">
      <Pay />
      <Panel title={words.close}>{ways ? <Closing ways={ways} onSent={retry} /> : absence}</Panel>
    </div>
  );
}
