// Bars and marks on a chart. Prices become floats here, for drawing only.

import { computed, effect, type Signal } from "@preact/signals";
import type { ISeriesApi } from "lightweight-charts";

import type { Product } from "../api/types";
import { connection } from "../state/link";
import { quoteOf } from "../state/market";
import { number } from "../text";
import type { Bars, Candle } from "./bars";
import { colour, dayText, type Surface, timeText } from "./Canvas";
import { type Mark, marksOf } from "./marks";

/** The stream may skip quotes, so the stored bars are read again; sooner while there are few. */
const REREAD_MS = 5_000;
const TURNS_PER_REREAD = 12;
const FEW = 20;

const [SOLID, DASHED, LONG_DASHED] = [0, 2, 3];
const LINES = {
  entry: { ink: "accent-solid", lineStyle: SOLID },
  call: { ink: "zone-cancel", lineStyle: LONG_DASHED },
  buy: { ink: "up-solid", lineStyle: DASHED },
  sell: { ink: "down-solid", lineStyle: DASHED },
};

function addSeries({ library, chart }: Surface, { price_places: places, tick_size: tick }: Product) {
  const [up, down] = [colour("up"), colour("down")];
  const prices = chart.addSeries(library.CandlestickSeries, {
    // A rising candle is hollow, so that colour is not all that tells it from a falling one.
    upColor: colour("surface"),
    borderUpColor: up,
    wickUpColor: up,
    downColor: down,
    borderDownColor: down,
    wickDownColor: down,
    priceLineColor: colour("muted"),
    priceLineStyle: 1,
    priceFormat: {
      type: "custom",
      minMove: Number(tick),
      formatter: (price: number) => number(price.toFixed(places), places),
    },
  });
  const volumes = chart.addSeries(library.HistogramSeries, {
    priceScaleId: "volume",
    color: `${colour("line-strong")}66`,
    lastValueVisible: false,
    priceLineVisible: false,
  });
  prices.priceScale().applyOptions({ scaleMargins: { top: 0.1, bottom: 0.2 } });
  volumes.priceScale().applyOptions({ scaleMargins: { top: 0.85, bottom: 0 } });
  return { prices, volumes };
}

function drawMarks(series: ISeriesApi<"Candlestick">, contract: string) {
  // As text, so that a tick which moves only the P&L redraws nothing.
  const marks = computed(() => JSON.stringify(marksOf(contract)));
  return effect(() => {
    const lines = (JSON.parse(marks.value) as Mark[]).map(({ kind, title, price }) => {
      const { ink, lineStyle } = LINES[kind];
      return series.createPriceLine({
        price: Number(price),
        title,
        color: colour(ink),
        lineStyle,
        lineWidth: 1,
      });
    });
    return () => lines.forEach((line) => series.removePriceLine(line));
  });
}

function keepCurrent(bars: Bars) {
  let before = quoteOf(bars.contract).peek();
  let turns = 0;
  const timer = setInterval(() => {
    const isDue =
      ++turns % TURNS_PER_REREAD === 0 || (turns < TURNS_PER_REREAD && bars.all.peek().length < FEW);
    if (isDue && !document.hidden) void bars.load();
  }, REREAD_MS);
  return [
    () => clearInterval(timer),
    connection.subscribe(() => void bars.load()),
    quoteOf(bars.contract).subscribe((quote) => {
      if (before && quote) bars.follow(before, quote);
      before = quote;
    }),
  ];
}

export function drawCandles(
  surface: Surface,
  product: Product,
  bars: Bars,
  pointed: Signal<Candle | undefined>,
) {
  const { chart } = surface;
  const isDaily = bars.interval === "1d";
  chart.applyOptions({
    localization: { timeFormatter: isDaily ? dayText : timeText },
    timeScale: { timeVisible: !isDaily, rightOffset: 12, barSpacing: 8 },
  });
  const { prices, volumes } = addSeries(surface, product);
  const price = ({ time, open, high, low, close }: Candle) => ({
    time,
    open: +open,
    high: +high,
    low: +low,
    close: +close,
  });
  const volume = ({ time, volume }: Candle) => ({ time, value: volume });

  chart.subscribeCrosshairMove(
    ({ time }) => (pointed.value = bars.all.peek().find((bar) => bar.time === time)),
  );
  chart.timeScale().subscribeVisibleLogicalRangeChange((range) => {
    if (range && range.from < FEW) void bars.loadOlder();
  });
  const subscriptions = [
    bars.all.subscribe((all) => (prices.setData(all.map(price)), volumes.setData(all.map(volume)))),
    bars.newest.subscribe((bar) => bar && (prices.update(price(bar)), volumes.update(volume(bar)))),
    drawMarks(prices, bars.contract),
    ...keepCurrent(bars),
  ];
  return () => subscriptions.forEach((end) => end());
}
