import { useEffect, useRef, useState } from "preact/hooks";

import { call, type Result } from "../api/client";
import type { Preview, Terms } from "../api/types";
import { account } from "../state/account";
import { count, NONE, percent, t, vnd } from "../text";
import { Fact } from "../ui/Fact";
import { draft } from "./draft";

const TYPING_PAUSE_MS = 200;
const REFRESH_MS = 4_000;

/** What the order would do, kept current as it is edited and as the market moves. */
export function usePreview(terms: Terms | null) {
  const [answer, setAnswer] = useState<{ name: string; result: Result<Preview> } | null>(null);
  const anchor = useRef<HTMLDListElement>(null);
  const name = JSON.stringify(terms);
  const { balance, required_margin: margin, pending_withdrawals: held } = account.value ?? {};

  useEffect(() => {
    if (!terms) return undefined;
    let wanted = true;
    let timer = setTimeout(async function ask() {
      // Nobody is looking at a ticket that is off the screen.
      const inView = !document.hidden && anchor.current?.offsetParent;
      const result = inView ? await call<Preview>("POST", "orders/preview", terms) : null;
      if (!wanted) return;
      if (result) setAnswer({ name, result });
      timer = setTimeout(ask, result ? REFRESH_MS : TYPING_PAUSE_MS);
    }, TYPING_PAUSE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [name, balance, margin, held]);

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
            onClick={() => (draft.lots.value = String(most))}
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
