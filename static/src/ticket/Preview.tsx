import { useEffect, useRef, useState } from "preact/hooks";

import { call, type Result } from "../api/client";
import type { Preview, Terms } from "../api/types";
import { account } from "../state/account";
import { count, NONE, percent, t, vnd } from "../text";
import { Fact } from "../ui/Fact";
import { typeLots } from "./draft";

export const TYPING_PAUSE_MS = 200;
/** Every open screen has a ticket, so one that is left alone asks seldom. */
export const REFRESH_MS = 4_000;
const ALONE_AFTER_MS = 60_000;
const TOUCHES = ["pointermove", "pointerdown", "focusin"];

/** What the order would do, kept current as it is edited and as the market moves. */
export function usePreview(terms: Terms | null) {
  const [answer, setAnswer] = useState<{ name: string; result: Result<Preview> } | null>(null);
  const anchor = useRef<HTMLDListElement>(null);
  const name = JSON.stringify(terms);
  const {
    balance,
    required_margin: margin,
    pending_withdrawals: held,
    margin_level: level,
  } = account.value ?? {};

  useEffect(() => {
    if (!terms) return undefined;
    let wanted = true;
    let [touchedAt, askedAt] = [Date.now(), 0];
    const touch = () => (touchedAt = Date.now());
    const form = anchor.current?.closest("form");
    for (const name of TOUCHES) form?.addEventListener(name, touch);
    let timer = setTimeout(async function ask() {
      // Nobody is looking at a ticket that is off the screen.
      const inView = !document.hidden && anchor.current?.offsetParent;
      const isAlone = Date.now() - touchedAt > ALONE_AFTER_MS;
      if (inView && Date.now() - askedAt >= (isAlone ? ALONE_AFTER_MS : REFRESH_MS)) {
        const result = await call<Preview>("POST", "orders/preview", terms);
        if (!wanted) return;
        askedAt = Date.now();
        setAnswer({ name, result });
      }
      timer = setTimeout(ask, TYPING_PAUSE_MS);
    }, TYPING_PAUSE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
      for (const name of TOUCHES) form?.removeEventListener(name, touch);
    };
  }, [name, balance, margin, held, level]);

  const result = answer?.name === name ? answer.result : null;
  return { anchor, value: result?.value, problem: result?.problem };
}

export function PreviewFacts({
  preview: { anchor, value, problem },
}: {
  preview: ReturnType<typeof usePreview>;
}) {
  const most = (value ?? problem)?.max_quantity;
  return (
    <dl ref={anchor} class="facts preview">
      <Fact label={t.ticket.most}>
        {most ? (
          <button
            type="button"
            class="link"
            aria-label={t.ticket.useMost(t.common.lots(count(most)))}
            onClick={() => typeLots(String(most))}
          >
            {t.common.lots(count(most))}
          </button>
        ) : most === 0 ? (
          t.common.lots("0")
        ) : (
          NONE
        )}
      </Fact>
      <Fact label={t.ticket.fee}>{vnd(value?.fee)}</Fact>
      <Fact label={t.ticket.marginAfter}>{vnd(value?.margin_after)}</Fact>
      <Fact label={t.ticket.availableAfter}>{vnd(value?.available_after)}</Fact>
      <Fact label={t.ticket.ratioAfter}>{percent(value?.margin_ratio_after)}</Fact>
    </dl>
  );
}
