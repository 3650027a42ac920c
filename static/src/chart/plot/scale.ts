// The price scale: which prices are in view, and where each is on the page.

import { computed, effect, signal } from "@preact/signals";
import { type AxisRange, type Chart, registerIndicator } from "klinecharts";

import { marketOf } from "../../ticket/typed";
import { PRICE_PANE } from "../library";
import { marksOf } from "../trading/marks";
import { isDragging } from "../trading/proposal";
import { tickOf } from "../trading/ticks";

/** A quiet market would otherwise be magnified until no other price could be pointed at. */
const LEAST_TICKS = 24;

export interface View {
  low: number;
  high: number;
  width: number;
  height: number;
}

/** The price pane as it was last painted. */
export const view = signal<View | null>(null);

export const yOf = ({ low, high, height }: View, price: number) => ((high - price) / (high - low)) * height;
export const valueAt = ({ low, high, height }: View, y: number) => high - (y / height) * (high - low);

// The library tells nobody when its scale changes, but it paints every indicator.
registerIndicator({
  name: "view",
  shortName: "",
  series: "price",
  calc: () => [],
  draw({ yAxis, bounding: { width, height } }) {
    const { from: low, to: high } = yAxis.getRange();
    const next = height && width ? { low, high, width, height } : null;
    if (JSON.stringify(next) !== JSON.stringify(view.peek())) view.value = next;
    return true;
  },
});

/** Make room for the customer's prices near the bars, and for any that is being proposed. */
export function followScale(chart: Chart, contract: string): () => void {
  let own: [price: number, isProposed: boolean][] = [];

  function createRange({ defaultRange }: { defaultRange: AxisRange }): AxisRange {
    const market = Number(marketOf(contract) ?? 0);
    const [least, most] = chart.getDataList().length
      ? [defaultRange.from, defaultRange.to]
      : [market, market];
    const span = Math.max(most - least, LEAST_TICKS * Number(tickOf(contract)));
    const middle = (least + most) / 2;
    const shown = own.filter(([price, isProposed]) => isProposed || Math.abs(price - middle) < 1.5 * span);
    const prices = [middle - span / 2, middle + span / 2, ...shown.map(([price]) => price)];
    const [realFrom, realTo] = [Math.min(...prices), Math.max(...prices)];
    return { ...defaultRange, realFrom, realTo, realRange: realTo - realFrom };
  }

  chart.createIndicator({ name: "view", paneId: PRICE_PANE }, true);
  chart.overrideYAxis({ paneId: PRICE_PANE, createRange, gap: { top: 0.2, bottom: 0.14 } });
  // As text, so that a tick which moves only the profit lays nothing out again.
  const prices = computed(() =>
    JSON.stringify(marksOf(contract).map(({ price, isProposed }) => [Number(price), !!isProposed])),
  );
  const stop = effect(() => {
    // The scale must not run from a line that is being dragged.
    if (isDragging.value) return;
    own = JSON.parse(prices.value);
    chart.resize();
  });
  return () => (stop(), (view.value = null));
}
