// The ticket sized the lots for its own prices. At a proposal's, they can lose more than the customer allowed.

import { useEffect, useState } from "preact/hooks";

import { call } from "../../api/client";
import type { Size } from "../../api/types";
import { count, t, vnd } from "../../text";
import { draft } from "../../ticket/draft";
import { TYPING_PAUSE_MS } from "../../ticket/Preview";
import { lotsIn } from "../../ticket/typed";
import { amountIn } from "../../ui/AmountField";
import { isDragging, type Placing } from "./proposal";
import { words } from "./text";

export function RiskWarning({ asked: { contract, side, price, stop_loss } }: { asked: Placing }) {
  const [size, setSize] = useState<Size>();
  const [risk, lots] = [amountIn(draft.risk.value), lotsIn(draft.lots.value)];

  // The note stays while a line is dragged, or the chart would change its size under the pointer.
  useEffect(() => {
    if (!risk || !stop_loss || isDragging.value) return undefined;
    let wanted = true;
    const timer = setTimeout(async () => {
      const question = { contract, side, stop_loss, risk, entry_price: price };
      const { value } = await call<Size>("POST", "orders/size", question);
      if (wanted) setSize(value);
    }, TYPING_PAUSE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [contract, side, price, stop_loss, risk, isDragging.value]);

  const fewer = stop_loss && size && lots && size.quantity < lots ? size.quantity : null;
  if (!risk || (stop_loss && fewer === null)) return null;
  return (
    <p class="note warn question" role="status">
      {stop_loss ? words.overRisk(vnd(risk)) : words.riskWithoutStop}
      {!!fewer && (
        <button type="button" class="button small" onClick={() => (draft.lots.value = String(fewer))}>
          {t.risk.use(t.common.lots(count(fewer)))}
        </button>
      )}
    </p>
  );
}
