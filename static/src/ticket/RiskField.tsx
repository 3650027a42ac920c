// Sizing an order by the money that the customer is willing to lose at its stop-loss.

import { useEffect, useState } from "preact/hooks";

import { call, explain, type Result } from "../api/client";
import type { Size } from "../api/types";
import { isTrading, route } from "../state/route";
import { count, t, vnd } from "../text";
import { AmountField, amountIn } from "../ui/AmountField";
import { draft, hasLimit } from "./draft";
import { REFRESH_MS, TYPING_PAUSE_MS } from "./Preview";
import { lotsIn, priceIn } from "./typed";

const words = t.risk;

/** Null until the stop-loss, the entry and the sum can all be read. */
function question(contract: string) {
  const type = draft.type.value;
  const entry = hasLimit(type) ? draft.limit : draft.stop;
  const asked = {
    contract,
    side: draft.side.value,
    stop_loss: priceIn(contract, draft.stopLoss.value),
    risk: amountIn(draft.risk.value),
    ...(type !== "market" && { entry_price: priceIn(contract, entry.value) }),
  };
  return Object.values(asked).includes(null) ? null : asked;
}

/** What the customer types sets the lots. The market never does: a move only offers another size. */
function useSize(contract: string): Result<Size> | null {
  const [answer, setAnswer] = useState<{ name: string; result: Result<Size> } | null>(null);
  const asked = question(contract);
  const name = JSON.stringify(asked);
  const isSizing = draft.risk.value.trim() !== "";

  useEffect(() => {
    if (!isSizing) return undefined;
    draft.lots.value = "";
    let [wanted, isSized] = [true, false];
    let timer = setTimeout(async function ask() {
      if (!asked) return;
      if (!document.hidden && isTrading(route.peek())) {
        const result = await call<Size>("POST", "orders/size", asked);
        if (!wanted) return;
        if (result.value && !isSized) draft.lots.value = String(result.value.quantity || "");
        isSized ||= !!result.value;
        setAnswer({ name, result });
      }
      timer = setTimeout(ask, REFRESH_MS);
    }, TYPING_PAUSE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [name, isSizing]);

  return asked && answer?.name === name ? answer.result : null;
}

export function RiskField({ contract }: { contract: string }) {
  const { value: size, problem } = useSize(contract) ?? {};
  const text = draft.risk.value;
  const lots = size && t.common.lots(count(size.quantity));
  const hasMoved = !!size?.quantity && size.quantity !== lotsIn(draft.lots.value);
  const unreadable = text.trim() && !amountIn(text) && t.typed.amount;
  const tooSmall = size?.quantity === 0 && words.tooSmall(vnd(size.loss_of_one_lot));
  const waiting = question(contract) ? t.common.loading : words.advice;
  return (
    <div class="risk">
      <AmountField
        label={words.label}
        text={text}
        onText={(typed) => (draft.risk.value = typed)}
        hint={lots ? words.loses(lots, vnd(size.loss)) : waiting}
        error={unreadable || tooSmall || (problem && explain(problem))}
      />
      {hasMoved && (
        <p class="note warn question" role="status">
          {words.moved}
          <button
            type="button"
            class="button small"
            onClick={() => (draft.lots.value = String(size.quantity))}
          >
            {words.use(lots!)}
          </button>
        </p>
      )}
    </div>
  );
}
