// Puts the chosen indicators on the chart.

import { effect, signal } from "@preact/signals";
import { type Chart, type IndicatorCreate, registerIndicator } from "klinecharts";

import { theme } from "../../state/theme";
import { colour, PRICE_PANE } from "../library";
import { indicators, kindOf, type Name, NAMES } from "./catalog";
import { atr, macd, sar, stochastic } from "./formulas";

/** The shares of the height that one pane, and all of them together, start with. */
const [PANE_SHARE, ALL_PANES_SHARE] = [0.18, 0.42];

/** The ids of the panes on the chart: an indicator's is its name. */
export const panes = signal<readonly string[]>([]);

const line = (key: string) => ({ key, type: "line" });

registerIndicator<ReturnType<typeof macd>[number], number>({
  name: "MACD",
  shortName: "MACD",
  figures: [
    {
      key: "histogram",
      type: "bar",
      baseValue: 0,
      styles: ({ data }) => ({ color: `${colour((data.current?.histogram ?? 0) < 0 ? "down" : "up")}aa` }),
    },
    line("macd"),
    line("signal"),
  ],
  calc: (bars, { calcParams }) => macd(bars, calcParams),
});
registerIndicator<unknown, number>({
  name: "STOCH",
  shortName: "Stoch",
  figures: [line("k"), line("d")],
  calc: (bars, { calcParams }) => stochastic(bars, calcParams),
});
registerIndicator<unknown, number>({
  name: "ATR",
  shortName: "ATR",
  figures: [line("atr")],
  calc: (bars, { calcParams }) => atr(bars, calcParams),
});
registerIndicator<{ sar?: number; isRising?: boolean }, number>({
  name: "SAR",
  shortName: "SAR",
  series: "price",
  shouldOhlc: true,
  figures: [
    {
      key: "sar",
      type: "circle",
      styles: ({ data }) => ({ color: colour(data.current?.isRising ? "up" : "down") }),
    },
  ],
  calc: (bars, { calcParams }) => sar(bars, calcParams),
});

function withLevels(levels: number[]): Partial<IndicatorCreate> {
  return {
    precision: 1,
    minValue: levels[0],
    maxValue: levels[1],
    draw({ ctx, yAxis, bounding }) {
      ctx.strokeStyle = colour("line-strong");
      ctx.setLineDash([3, 4]);
      for (const level of levels)
        ctx.stroke(new Path2D(`M0 ${yAxis.convertToPixel(level) + 0.5}H${bounding.width}`));
      return false;
    },
  };
}

function create(chart: Chart, name: Name, values: (number | null)[]): void {
  const { isOverPrices, levels, inks = [1, 2] } = kindOf(name);
  const lines = inks.map((ink) => ({ ...chart.getStyles().indicator.lines[0], color: colour(`ink-${ink}`) }));
  const inPrices = name === "MACD" || name === "ATR";
  chart.createIndicator(
    {
      name,
      paneId: isOverPrices ? PRICE_PANE : name,
      calcParams: values.filter((value) => value !== null),
      styles: { lines },
      ...(inPrices && { precision: chart.getSymbol()!.pricePrecision + 1 }),
      ...(levels && withLevels(levels)),
    },
    true,
  );
  // The name and the colours say which figure is which, in any language.
  const figures = chart.getIndicators({ name })[0]!.figures.map((figure) => ({ ...figure, title: "" }));
  chart.overrideIndicator({ name, figures });
}

/** Returns what stops it. */
export function showIndicators(chart: Chart, element: HTMLElement): () => void {
  function shareHeight() {
    const own = panes.peek().slice(1);
    const height = element.clientHeight * Math.min(PANE_SHARE, ALL_PANES_SHARE / own.length);
    for (const id of own) chart.setPaneOptions({ id, height: Math.round(height), minHeight: 20 });
  }
  const sizing = new ResizeObserver(shareHeight);
  sizing.observe(element);
  const stop = effect(() => {
    void theme.value;
    const shown = NAMES.filter((name) => indicators.value[name].isOn);
    for (const name of NAMES) chart.removeIndicator({ name });
    for (const name of shown) create(chart, name, indicators.value[name].values);
    panes.value = [PRICE_PANE, ...shown.filter((name) => !kindOf(name).isOverPrices)];
    shareHeight();
  });
  return () => (stop(), sizing.disconnect());
}
