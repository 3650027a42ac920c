import { useEffect, useState } from "preact/hooks";

import type { Account } from "../api/types";
import { sign } from "../numbers/decimal";
import { spellCountdown } from "../numbers/spelling";
import { businessNow } from "../state/link";
import { route } from "../state/route";
import { language, moment, t, vnd } from "../text";
import { Icon } from "../ui/Icon";

const words = t.call;

/** The first of the call's deadlines that applies at its level, and whether positions are closed from then. */
function deadlineOf({ margin_call: call, margin_level: level }: Account) {
  if (!call) return null;
  const closes = [call.forced_from, level === "liquidate" ? call.closes_from : null];
  return [
    ...closes.flatMap((time) => (time ? [{ time, closes: true }] : [])),
    { time: call.due, closes: false },
  ].sort((a, b) => Date.parse(a.time) - Date.parse(b.time))[0]!;
}

function useSecondsUntil(time: string | undefined): number {
  const [, redraw] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => redraw((count) => count + 1), 1000);
    return () => clearInterval(timer);
  }, []);
  return time ? Math.ceil((Date.parse(time) - businessNow()) / 1000) : 0;
}

/** The time left to meet the call, for where the banner is hidden. */
export function Countdown({ account }: { account: Account }) {
  const left = useSecondsUntil(deadlineOf(account)?.time);
  return left > 0 ? <span role="timer">{spellCountdown(left, language)}</span> : null;
}

/** The amount is the shortfall now, not the call's: only that brings the ratio back. */
function Demand({ account }: { account: Account }) {
  const amount = vnd(account.shortfall);
  const deadline = deadlineOf(account);
  const left = useSecondsUntil(deadline?.time);
  if (account.margin_ratio === null) return <>{words.owed(amount)}</>;
  if (!deadline) return <>{words.deposit(amount)}</>;
  if (sign(account.equity) <= 0 || (left <= 0 && deadline.closes)) return <>{words.closingNow(amount)}</>;
  if (left <= 0) return <>{words.overdue(amount)}</>;
  return (
    <>
      <strong class="countdown" role="timer">
        {words.left(spellCountdown(left, language))}
      </strong>{" "}
      <span class="detail">
        {words.depositBy(amount, moment(deadline.time))}{" "}
        {deadline.closes ? words.thenClosed : words.consequence[account.margin_level]}
      </span>
    </>
  );
}

/** Its figures move with every tick, so a screen reader is told the title once and left to read the rest. */
export function CallBanner({ account }: { account: Account }) {
  return (
    <section class="banner bad call" aria-label={words.title}>
      <Icon name="warning" />
      <p>
        <strong role="alert">{words.title}.</strong> <Demand account={account} />
        {sign(account.cash_shortfall) > 0 && <span class="detail"> {words.cash}</span>}
      </p>
      {route.value !== "margin" && (
        <span class="button-row">
          <a class="button small detail" href="#money">
            {words.action}
          </a>
          <a class="button small sell" href="#margin">
            {words.waysOut}
          </a>
        </span>
      )}
    </section>
  );
}
