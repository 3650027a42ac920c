import type { Position } from "../api/types";
import { priceText } from "../state/market";
import { count, t } from "../text";
import { Fact } from "../ui/Fact";
import { Signed } from "../ui/Signed";

/** What heads every dialog about one position. */
export function PositionFacts({ position }: { position: Position }) {
  const { contract } = position;
  return (
    <dl class="facts preview">
      <Fact label={position.quantity > 0 ? t.activity.long : t.activity.short}>
        {t.common.lots(count(Math.abs(position.quantity)))}
      </Fact>
      <Fact label={t.activity.averagePrice}>{priceText(contract, position.average_price)}</Fact>
      <Fact label={t.activity.mark}>{priceText(contract, position.mark)}</Fact>
      <Fact label={`${t.account.unrealized} (₫)`}>
        <Signed value={position.unrealized_pnl} />
      </Fact>
    </dl>
  );
}
