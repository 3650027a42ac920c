import type { ComponentChildren } from "preact";

import type { Account } from "../api/types";
import { sign } from "../numbers/decimal";
import { account } from "../state/account";
import { connection, exchangeUp } from "../state/link";
import { moment, t, vnd } from "../text";
import { Icon } from "../ui/Icon";
import { Announcement } from "./Announcement";

function Warning({ children }: { children: ComponentChildren }) {
  return (
    <div class="banner warn" role="alert">
      <Icon name="warning" />
      <p>{children}</p>
    </div>
  );
}

function MarginCall({
  account: { shortfall, margin_call: call, margin_level: level },
}: {
  account: Account;
}) {
  // The amount is today's shortfall, not the call's: only that brings the ratio back. It moves with
  // every tick, so a screen reader is told the title once and left to read the rest.
  return (
    <section class="banner bad" aria-label={t.call.title}>
      <Icon name="warning" />
      <p>
        <strong role="alert">{t.call.title}.</strong>{" "}
        {call ? t.call.depositBy(vnd(shortfall), moment(call.due)) : t.call.deposit(vnd(shortfall))}{" "}
        {level === "liquidate" && call?.closes_from
          ? t.call.closesFrom(moment(call.closes_from))
          : t.call.consequence[level]}{" "}
        {call?.forced_from &&
          Date.parse(call.forced_from) < Date.parse(call.due) &&
          t.call.forcedFrom(moment(call.forced_from))}
      </p>
      <a class="button small sell" href="#money">
        {t.call.action}
      </a>
    </section>
  );
}

/** Whatever the customer must know before trusting the screen or trading on it. */
export function Banners() {
  const figures = account.value;
  const isLive = connection.value === "live";
  return (
    <div>
      {connection.value === "lost" && <Warning>{t.link.lostAdvice}</Warning>}
      {isLive && !exchangeUp.value && <Warning>{t.link.exchangeDownAdvice}</Warning>}
      {isLive && figures?.stale && <Warning>{t.link.staleAdvice}</Warning>}
      {figures && figures.status !== "active" && <Warning>{t.account[figures.status]}</Warning>}
      {figures && sign(figures.shortfall) > 0 && <MarginCall account={figures} />}
      <Announcement />
    </div>
  );
}
