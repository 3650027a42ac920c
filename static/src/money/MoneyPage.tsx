import { useEffect } from "preact/hooks";

import { account, ledger, withdrawals } from "../state/account";
import { connection } from "../state/link";
import { notices } from "../state/notices";
import { Deposit } from "./Deposit";
import { CashHistory, Withdrawals } from "./lists";
import { Withdraw } from "./Withdraw";

export function MoneyPage() {
  const { balance, pending_withdrawals: held } = account.value ?? {};
  // The stream carries neither list, but it shows when either may have changed.
  useEffect(() => {
    void withdrawals.load();
    void ledger.load();
  }, [balance, held, notices.items.value[0]?.id, connection.value === "live"]);
  return (
    <div class="sheet two">
      <Deposit />
      <Withdraw />
      <CashHistory />
      <Withdrawals />
    </div>
  );
}
