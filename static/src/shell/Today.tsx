import type { Account } from "../api/types";
import { add, type Decimal, subtract } from "../numbers/decimal";
import { businessTime } from "../state/link";
import { t } from "../text";
import { Signed } from "../ui/Signed";
import { useResource } from "../ui/useResource";

/** All that trading has made or lost since the last day close, after fees. It moves with every tick. */
export function Today({ account }: { account: Account }) {
  // A day close changes the cash of an account that traded. For others it is looked for every ten minutes.
  const version = `${subtract(account.balance, account.unposted)} ${businessTime.value.slice(0, 15)}`;
  const { value } = useResource<{ unrealized_before: Decimal }>("account/today", version);
  return (
    <div class="today">
      <dt>
        <a href="#performance">{t.account.today}</a>
      </dt>
      <dd>
        <Signed
          value={value && subtract(add(account.unposted, account.unrealized_pnl), value.unrealized_before)}
        />
      </dd>
    </div>
  );
}
