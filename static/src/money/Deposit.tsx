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

export function Deposit() {
  const { value: to, problem, retry } = useResource<DepositInstructions>("deposit-instructions");
  const shortfall = account.value?.shortfall ?? "0";
  return (
    <Panel title={t.money.deposit}>
      {problem && <LoadFailed retry={retry} />}
      {to && (
        <div class="form panel-body">
          <p class="muted">{t.money.depositAdvice}</p>
          <dl class="facts ruled">
            <Fact label={t.money.bank}>{to.bank_name}</Fact>
            <Fact label={t.money.accountName}>{to.account_name}</Fact>
            <Copyable label={t.money.accountNumber} value={to.account_number} />
            <Copyable label={t.money.memo} value={to.memo} />
            {sign(shortfall) > 0 && (
              <Copyable label={t.money.toMeetCall} value={shortfall} shown={vnd(shortfall)} />
            )}
          </dl>
        </div>
      )}
    </Panel>
  );
}
