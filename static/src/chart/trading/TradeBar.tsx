// Buy and Sell at the market, and the lots that the chart, the ladder and the ticket share.

import type { Side } from "../../api/types";
import { priceText } from "../../state/market";
import { count, NONE, t } from "../../text";
import { draft, typeLots } from "../../ticket/draft";
import { bestPrice, lotsIn } from "../../ticket/typed";
import { Stepper } from "../../ui/Stepper";
import { mustWait, offer } from "./sending";
import { words } from "./text";

function AtMarket({ contract, side }: { contract: string; side: Side }) {
  const lots = lotsIn(draft.lots.value);
  return (
    <button
      class={`button ${side}`}
      aria-disabled={mustWait("place")}
      onClick={() => offer({ act: "place", contract, side, type: "market" })}
    >
      <span>{`${t.order.sides[side]} ${t.common.lots(lots ? count(lots) : NONE)}`}</span>{" "}
      <span>{`${t.order.types.market} ${priceText(contract, bestPrice(contract, side))}`}</span>
    </button>
  );
}

export function TradeBar({ contract }: { contract: string }) {
  const text = draft.lots.value;
  const lots = lotsIn(text);
  return (
    <div class="trade-bar" role="group" aria-label={words.trade}>
      <AtMarket contract={contract} side="sell" />
      <label class="visually-hidden" for="chart-lots">
        {words.size}
      </label>
      <Stepper
        label={words.size}
        control={{ id: "chart-lots", "aria-describedby": "chart-lots-hint", "aria-invalid": !lots }}
        inputMode="numeric"
        text={text}
        onText={typeLots}
        onStep={(direction) => typeLots(String(Math.max((lots ?? 0) + direction, 1)))}
      />
      <span id="chart-lots-hint" class="visually-hidden">
        {!lots && t.typed.lots}
      </span>
      <AtMarket contract={contract} side="buy" />
    </div>
  );
}
