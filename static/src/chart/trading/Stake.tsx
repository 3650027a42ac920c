import { compare } from "../../numbers/decimal";
import { account } from "../../state/account";
import { percent, signed, vnd } from "../../text";
import { toneOf } from "../../ui/Signed";
import type { Trade } from "./outlook";
import { outlookOf } from "./stakes";
import { words } from "./text";

export function Profit({ dong }: { dong: string }) {
  return <span class={toneOf(dong)}>{`${signed(dong)}\u00a0₫`}</span>;
}

/** The money at stake at a price, and the margin ratio there. */
export function Stake({ contract, trade }: { contract: string; trade: Trade }) {
  const { pnl, margin, ratio } = outlookOf(contract, trade) ?? {};
  const isCalled = ratio && compare(ratio, account.value!.levels.call) < 0;
  return (
    <>
      {pnl && <Profit dong={pnl} />}
      {margin && (
        <span>
          <span class="stake-name">{words.margin} </span>
          <span class="stake-code">{words.marginCode} </span>
          {vnd(margin)}
        </span>
      )}
      {ratio && (
        <span class={isCalled ? "down" : undefined} title={words.ratioThere}>
          <span class="stake-name">{words.ratio} </span>
          {percent(ratio)}
        </span>
      )}
    </>
  );
}
