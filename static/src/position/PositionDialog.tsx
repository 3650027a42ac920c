// A position's levels and deadline, and its other ends: delivery, or a quote order.

import "./position.css";

import { PositionFacts } from "../activity/PositionFacts";
import type { Position } from "../api/types";
import { account } from "../state/account";
import { businessTime } from "../state/link";
import { priceText, productOf } from "../state/market";
import { count, moment, percent, t } from "../text";
import { Dialog } from "../ui/Dialog";
import { Fact } from "../ui/Fact";
import { Delivery } from "./Delivery";
import { Quoting } from "./Quoting";
import { words } from "./text";

interface Props {
  position: Position;
  onProtect(): void;
  onClosePosition(): void;
  onClose(): void;
}

export function PositionDialog({ position, onProtect, onClosePosition, onClose }: Props) {
  const { contract, registration } = position;
  const mayRegister = registration && Date.parse(businessTime.value) <= Date.parse(registration);
  return (
    <Dialog title={`${contract} · ${productOf(contract)?.name ?? ""}`} onClose={onClose}>
      <div class="panel-body above-form">
        <PositionFacts position={position} />
      </div>
      <dl class="facts panel-body">
        {(["call", "cancel", "liquidate"] as const).map((level) => (
          <Fact label={`${t.account.levels[level]} (${percent(account.value?.levels[level], 0)})`}>
            {priceText(contract, position.level_prices[level])}
          </Fact>
        ))}
        <Fact label={words.closeOut}>{moment(position.close_out)}</Fact>
        {position.delivery_quantity > 0 && (
          <Fact label={words.forDelivery}>{count(position.delivery_quantity)}</Fact>
        )}
      </dl>
      <p class="hint under-facts">
        {words.levelsAdvice}{" "}
        <a href="#margin" onClick={onClose}>
          {words.ifPricesMove}
        </a>
      </p>
      {position.on_screen ? (
        <p class="pair under-facts">
          <button class="button" onClick={onProtect}>
            {t.exits.open}
          </button>
          <button class="button primary" onClick={onClosePosition}>
            {words.close}
          </button>
        </p>
      ) : (
        <Quoting position={position} />
      )}
      {mayRegister && <Delivery position={position} until={registration} />}
    </Dialog>
  );
}
