// KLineChart in our colours, language and time. Prices are floats in it, for drawing only.

import { effect } from "@preact/signals";
import { type Chart, type DeepPartial, dispose, init, type Options, type Styles } from "klinecharts";

import { theme } from "../state/theme";
import { date, moment, number } from "../text";

export const PRICE_PANE = "candle_pane";
export const DAY_MS = 86_400_000;
export const VIETNAM_OFFSET_MS = 7 * 3_600_000;

let colours = new Map<string, string>();
let coloursOf = theme.peek();

/** A token of the style sheets. They are remembered, since reading one makes the browser work out styles. */
export function colour(name: string): string {
  if (coloursOf !== theme.peek()) [colours, coloursOf] = [new Map(), theme.peek()];
  if (!colours.has(name))
    colours.set(name, getComputedStyle(document.body).getPropertyValue(`--${name}`).trim());
  return colours.get(name)!;
}

function look(): DeepPartial<Styles> {
  const font = { family: getComputedStyle(document.body).fontFamily, size: 11 };
  const [up, down, muted, accent] = [colour("up"), colour("down"), colour("muted"), colour("accent")];
  const axis = {
    axisLine: { color: colour("line") },
    tickLine: { show: false },
    tickText: { ...font, color: muted },
  };
  const grid = { style: "solid", color: colour("raised") } as const;
  const tag = { ...font, color: colour("surface"), backgroundColor: muted, borderColor: muted };
  const hair = { line: { color: colour("line-strong") }, text: tag };
  const legend = { ...font, color: muted, marginTop: 2, marginBottom: 2, marginLeft: 4, defaultValue: "–" };
  const bar = { upColor: up, upBorderColor: up, upWickColor: up };
  return {
    grid: { horizontal: grid, vertical: grid },
    candle: {
      bar: { ...bar, downColor: down, downBorderColor: down, downWickColor: down },
      area: { lineColor: accent, backgroundColor: `${accent}22`, point: { color: accent, animation: false } },
      priceMark: {
        high: { show: false },
        low: { show: false },
        last: { upColor: colour("up-solid"), downColor: colour("down-solid"), text: font },
      },
      // The bar's own figures are text of the page, above the indicators' figures.
      tooltip: { showRule: "none", offsetTop: 22 },
    },
    indicator: {
      bars: [{ upColor: `${up}aa`, downColor: `${down}aa`, noChangeColor: `${muted}88` }],
      circles: [{ upColor: up, downColor: down }],
      tooltip: { offsetTop: 2, title: legend, legend },
    },
    xAxis: axis,
    yAxis: axis,
    separator: { color: colour("line") },
    crosshair: { horizontal: hair, vertical: hair },
    overlay: { text: font },
  };
}

/** "2026-03-09T21:05", on Vietnam's clock. */
export const wallClock = (stamp: number) => new Date(stamp + VIETNAM_OFFSET_MS).toISOString().slice(0, 16);

const formatDate: NonNullable<Options["formatter"]>["formatDate"] = ({ timestamp, template, type }) => {
  const [day, time] = wallClock(timestamp).split("T") as [string, string];
  if (!template.includes("HH")) return date(day);
  const instant = new Date(timestamp).toISOString();
  return type === "xAxis" ? `${day.slice(8)}/${day.slice(5, 7)} ${time}` : moment(instant);
};

function spell(value: string | number): string {
  const [, text, decimals = ""] = /^(-?\d+(?:\.(\d+))?)$/.exec(String(value)) ?? [];
  return text ? number(text, decimals.length) : String(value);
}

/** A chart in `element`, and what takes it away. */
export function createChart(element: HTMLElement, layout?: Options["layout"]): [Chart, () => void] {
  const chart = init(element, {
    layout,
    formatter: { formatDate, formatBigNumber: (value) => Number(value).toFixed(0) },
    thousandsSeparator: { format: spell },
    decimalFold: { format: String },
    hotkey: { enabled: false },
  })!;
  // The library would put its canvas first in the page's tab order.
  element.firstElementChild!.removeAttribute("tabindex");
  const stop = effect(() => (theme.value, chart.setStyles(look())));
  return [chart, () => (stop(), dispose(chart))];
}
