// Feeds the bars to the library.

import type { Chart, KLineData, Period } from "klinecharts";

import { type Bars, type Candle, FEW, MINUTES } from "./bars";
import type { Interval } from "../intervals";

function periodOf(interval: Interval): Period {
  const minutes = MINUTES[interval];
  if (minutes) return { type: "minute", span: minutes };
  return { type: interval === "1d" ? "day" : interval === "1w" ? "week" : "month", span: 1 };
}

const drawn = ({ time, open, high, low, close, volume }: Candle): KLineData => ({
  timestamp: time,
  open: +open,
  high: +high,
  low: +low,
  close: +close,
  volume,
});

/** Returns what stops it. */
export function showBars(chart: Chart, bars: Bars): () => void {
  let update: (bar: KLineData) => void;
  chart.setDataLoader({
    getBars: ({ callback }) => callback([]),
    subscribeBar: ({ callback }) => (update = callback),
  });
  chart.setPeriod(periodOf(bars.interval));
  const loadOlder = () => void (chart.getVisibleRange().from < FEW && bars.loadOlder());
  chart.subscribeAction("onVisibleRangeChange", loadOlder);
  const ends = [
    // The library's own way to replace bars would scroll back to the newest, so its list is rewritten in place.
    bars.all.subscribe((all) => void chart.getDataList().splice(0, Infinity, ...all.map(drawn))),
    bars.newest.subscribe((bar) => bar && update(drawn(bar))),
    () => chart.unsubscribeAction("onVisibleRangeChange", loadOlder),
  ];
  return () => ends.forEach((end) => end());
}
