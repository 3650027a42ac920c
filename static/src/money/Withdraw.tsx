import { signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";

import { call, type Problem } from "../api/client";
import type { SecondFactor } from "../api/logins";
import { Once } from "../api/once";
import type { BankAccount, Withdrawal } from "../api/types";
import { type Decimal, sign } from "../numbers/decimal";
import { account } from "../state/account";
import { catchUp } from "../state/sync";
import { NONE, number, t, vnd } from "../text";
import { AmountField, amountIn } from "../ui/AmountField";
import { CodeField } from "../ui/CodeField";
import { Fact } from "../ui/Fact";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { Panel } from "../ui/Panel";
import { SendOnce } from "../ui/SendOnce";
import { useResource } from "../ui/useResource";
import { words } from "./text";

// Apart from the body, so that a retry with a newer code keeps its idempotency key.
const otp = signal("");
const requesting = new Once<{ amount: Decimal }, Withdrawal>((body, key) =>
  call("POST", "withdrawals", { ...body, otp: otp.value }, { "Idempotency-Key": key }),
);

export function Withdraw() {
  const bank = useResource<BankAccount>("bank-account").value;
  const [text, setText] = useState("");
  // "50.0" is on its way to "50.000", so a fault is named only once the customer has finished.
  const [finished, setFinished] = useState(false);
  const [outcome, setOutcome] = useState<Problem | string | null>(null);
  // Read again after each answer, since the customer may have enrolled elsewhere.
  const factor = useResource<SecondFactor>("auth/otp", outcome).value;
  useEffect(() => () => void (otp.value = ""), []);
  const amount = amountIn(text);
  const body = amount === null ? null : { amount };
  const withdrawable = account.value?.withdrawable;

  function type(typed: string) {
    setText(typed);
    setFinished(false);
    setOutcome(null);
  }

  async function send() {
    if (requesting.phase.value !== "ready") return;
    setFinished(true);
    const result = body && (await requesting.send(body));
    if (!result) return;
    if (result.value) {
      type("");
      otp.value = "";
    }
    setOutcome(result.problem ?? words.requested(vnd(result.value.amount)));
    void catchUp();
  }

  return (
    <Panel title={words.withdraw}>
      <Form onSubmit={send}>
        <dl class="facts ruled">
          <Fact label={t.account.withdrawable}>
            <strong>{vnd(withdrawable)}</strong>
          </Fact>
          <Fact label={t.account.pendingWithdrawals}>{vnd(account.value?.pending_withdrawals)}</Fact>
          {account.value && sign(account.value.locked_profit) > 0 && (
            <Fact label={t.account.lockedProfit}>{vnd(account.value.locked_profit)}</Fact>
          )}
          <Fact label={words.paidTo}>
            {bank ? `${bank.bank_name} · ${bank.number} · ${bank.holder}` : NONE}
          </Fact>
        </dl>
        <AmountField
          label={words.amount}
          text={text}
          onText={type}
          error={finished && !amount && t.typed.amount}
        >
          <button
            type="button"
            class="button"
            disabled={!withdrawable || !sign(withdrawable)}
            onClick={() => type(number(withdrawable))}
          >
            {words.all}
          </button>
        </AmountField>
        {factor?.enrolled && <CodeField value={otp.value} onInput={(typed) => (otp.value = typed)} />}
        <SendOnce once={requesting} body={body} look="primary" label={words.request} />
        {!requesting.isInDoubt(body) && <Outcome of={outcome} />}
      </Form>
    </Panel>
  );
}
