import "./vietqr.css";

import { useEffect, useState } from "preact/hooks";

import type { DepositInstructions } from "../api/types";
import { sign } from "../numbers/decimal";
import { account } from "../state/account";
import { toast } from "../state/toasts";
import { t, vnd } from "../text";
import { Fact } from "../ui/Fact";
import { LoadFailed } from "../ui/FeedEnd";
import { Icon } from "../ui/Icon";
import { Panel } from "../ui/Panel";
import { useResource } from "../ui/useResource";
import { words } from "./text";

async function copy(text: string) {
  try {
    await navigator.clipboard.writeText(text);
    toast({ tone: "plain", title: t.common.copied });
  } catch {
    toast({ tone: "bad", title: t.common.copyFailed });
  }
}

function Copyable({ label, value, shown = value }: { label: string; value: string; shown?: string }) {
  return (
    <Fact label={label}>
      <strong>{shown}</strong>
      <button
        class="button quiet small"
        aria-label={`${t.common.copy}: ${label}`}
        title={t.common.copy}
        onClick={() => copy(value)}
      >
        <Icon name="copy" />
      </button>
    </Fact>
  );
}

/** The shortfall moves with every tick, and a camera needs a code that holds still. */
function useHeld(shortfall: string): [string, () => void] {
  const [held, hold] = useState(shortfall);
  const isShort = sign(shortfall) > 0;
  useEffect(() => hold(shortfall), [isShort, account.value?.balance]);
  return [held, () => hold(shortfall)];
}

export function Code({ shortfall }: { shortfall: string }) {
  const [amount, refresh] = useHeld(shortfall);
  const isFilled = sign(amount) > 0;
  const source = `/api/v1/deposit-instructions/qr${isFilled ? `?amount=${amount}` : ""}`;
  return (
    <figure class="vietqr">
      <img src={source} width={196} height={196} alt={words.code} />
      <figcaption>
        <strong>{words.code}</strong>
        <span class="muted">{isFilled ? words.scanFilled(vnd(amount)) : words.scan}</span>
        {isFilled && amount !== shortfall && (
          <>
            <span class="note warn">{words.codeHolds(vnd(amount))}</span>
            <button class="button small" onClick={refresh}>
              {words.refreshCode}
            </button>
          </>
        )}
        <a class="button small" href={source} download="vietqr.png">
          {words.saveCode}
        </a>
      </figcaption>
    </figure>
  );
}

export function BankDetails({ to, shortfall }: { to: DepositInstructions; shortfall: string }) {
  return (
    <dl class="facts ruled">
      <Fact label={words.bank}>{to.bank_name}</Fact>
      <Fact label={words.accountName}>{to.account_name}</Fact>
      <Copyable label={words.accountNumber} value={to.account_number} />
      <Copyable label={words.memo} value={to.memo} />
      {sign(shortfall) > 0 && <Copyable label={words.toMeetCall} value={shortfall} shown={vnd(shortfall)} />}
    </dl>
  );
}

export function Deposit() {
  const { value: to, problem, retry } = useResource<DepositInstructions>("deposit-instructions");
  const shortfall = account.value?.shortfall ?? "0";
  return (
    <Panel title={words.deposit}>
      {problem && <LoadFailed retry={retry} />}
      {to && (
        <div class="form panel-body">
          <p class="muted">{words.depositAdvice}</p>
          {to.vietqr && <Code shortfall={shortfall} />}
          <BankDetails to={to} shortfall={shortfall} />
        </div>
      )}
    </Panel>
  );
}
