import type { ReadonlySignal } from "@preact/signals";

import { priceText } from "../../state/market";
import { count, t } from "../../text";
import { LoadFailed } from "../../ui/FeedEnd";
import { continuous } from "../settings";
import { words } from "../text";
import type { Bars } from "./bars";
import type { FillsByBar } from "./fills";

const MOST_FILLS = 4;

interface Props {
  bars: Bars;
  fills: ReadonlySignal<FillsByBar>;
  /** The start of the bar under the crosshair. */
  pointed: ReadonlySignal<number | undefined>;
}

/** The figures of the bar that is pointed at, with its fills; else those of the newest. */
export function Legend({ bars, fills, pointed }: Props) {
  const [newest, start] = [bars.newest.value, pointed.value];
  const bar = (start && bars.all.value.find(({ time }) => time === start)) || newest;
  if (bars.state.value === "failed") return <LoadFailed retry={() => bars.load()} />;
  if (!bar) return <p class="empty">{bars.state.value === "ready" ? words.nothing : t.common.loading}</p>;
  const own = (start && fills.value.get(start)) || [];
  return (
    <p class="legend">
      {continuous.value && <strong>{words.continuous}</strong>}
      {(["open", "high", "low", "close"] as const).map((name) => (
        <span>
          <span class="muted">{name[0]!.toUpperCase()}</span> {priceText(bars.contract, bar[name])}
        </span>
      ))}
      <span class="legend-volume">
        <span class="muted">{words.volume}</span> {count(bar.volume)}
      </span>
      {own.slice(0, MOST_FILLS).map(({ side, quantity, price }) => (
        <span class="legend-fill" data-kind={side}>
          {t.order.sides[side]} {count(quantity)} @ {priceText(bars.contract, price)}
        </span>
      ))}
      {own.length > MOST_FILLS && <span>+{count(own.length - MOST_FILLS)}</span>}
    </p>
  );
}
