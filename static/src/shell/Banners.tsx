import type { ComponentChildren } from "preact";

import { sign } from "../numbers/decimal";
import { account } from "../state/account";
import { connection, exchangeUp } from "../state/link";
import { t } from "../text";
import { Icon } from "../ui/Icon";
import { Announcement } from "./Announcement";
import { CallBanner } from "./CallBanner";

function Warning({ children }: { children: ComponentChildren }) {
  return (
    <div class="banner warn" role="alert">
      <Icon name="warning" />
      <p>{children}</p>
    </div>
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
      {figures && sign(figures.shortfall) > 0 && <CallBanner account={figures} />}
      <Announcement />
    </div>
  );
}
