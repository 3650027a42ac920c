// The customer's fills, as arrows at their prices.

import { computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import { type Chart, registerIndicator } from "klinecharts";

import { get } from "../../api/client";
import type { Fill, Page } from "../../api/types";
import { fills } from "../../state/account";
import { connection } from "../../state/link";
import { colour, DAY_MS, PRICE_PANE } from "../library";
import { showsFills } from "../settings";
import { type Bars, MINUTES } from "./bars";

const ARROW = 9;
const MOST_DAYS = { "1w": 7, "1M": 31 } as Record<string, number>;

/** By the start of the bar in which each fell. */
export type FillsByBar = ReadonlyMap<number, Fill[]>;

/** Less each reversal and the fill that it undid. */
function standing(all: Fill[]): Fill[] {
  const left = all.filter(({ kind }) => kind !== "reversal");
  for (const { order, price, quantity } of all.filter(({ kind }) => kind === "reversal")) {
    const index = left.findIndex((f) => f.order === order && f.price === price && f.quantity === quantity);
    if (index >= 0) left.splice(index, 1);
  }
  return left;
}

/** The contract's last 500 fills and those that the stream brings, and what stops reading them. */
export function fillsOf(bars: Bars): [ReadonlySignal<FillsByBar>, () => void] {
  const read = signal<Fill[]>([]);
  const stop = connection.subscribe(async () => {
    const { value } = await get<Page<Fill>>(`fills?contract=${bars.contract}&limit=500`);
    if (value) read.value = value.results;
  });
  const minutes = MINUTES[bars.interval];
  const length = minutes ? minutes * 60_000 : (MOST_DAYS[bars.interval] ?? 1) * DAY_MS;
  const newestStart = computed(() => bars.newest.value?.time);
  const byBar = computed(() => {
    const found = new Map<number, Fill[]>();
    if (!showsFills.value || !newestStart.value) return found;
    const live = fills.items.value.filter(({ contract }) => contract === bars.contract);
    const newestFirst = bars.all.value.map(({ time }) => time).reverse();
    for (const fill of standing([...new Map([...read.value, ...live].map((f) => [f.id, f])).values()])) {
      const stamp = Date.parse(minutes ? fill.time : `${fill.trade_date}T00:00+07:00`);
      const start = newestFirst.find((time) => time <= stamp);
      if (start && stamp < start + length) found.set(start, [...(found.get(start) ?? []), fill]);
    }
    return found;
  });
  return [byBar, stop];
}

registerIndicator<unknown, unknown, () => FillsByBar>({
  name: "fills",
  shortName: "",
  series: "price",
  zLevel: 1,
  calc: () => [],
  draw({ ctx, indicator, xAxis, yAxis }) {
    ctx.strokeStyle = colour("surface");
    for (const [start, inBar] of indicator.extendData())
      for (const { side, price } of inBar) {
        const [x, y] = [xAxis.convertTimestampToPixel(start), yAxis.convertToPixel(+price)];
        const base = y + (side === "buy" ? ARROW : -ARROW);
        const arrow = new Path2D(`M${x} ${y}L${x - ARROW / 1.5} ${base}H${x + ARROW / 1.5}Z`);
        ctx.fillStyle = colour(`${side}-line`);
        ctx.fill(arrow);
        ctx.stroke(arrow);
      }
    return true;
  },
});

export function showFills(chart: Chart, byBar: ReadonlySignal<FillsByBar>): () => void {
  chart.createIndicator({ name: "fills", paneId: PRICE_PANE, extendData: () => byBar.peek() }, true);
  const stop = effect(() => (byBar.value, chart.resize()));
  return () => (stop(), chart.removeIndicator({ name: "fills" }));
}
