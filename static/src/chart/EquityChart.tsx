import "./equity.css";

import { useEffect, useRef } from "preact/hooks";

import type { Close, Page } from "../api/types";
import { date, t, vnd } from "../text";
import { LoadFailed } from "../ui/FeedEnd";
import { Panel } from "../ui/Panel";
import { useResource } from "../ui/useResource";
import { colour, createChart, PRICE_PANE, wallClock } from "./library";

/** Room on each side for half of a date. */
const MARGIN = 16;

export interface DayFigure {
  /** An ISO date. */
  day: string;
  dong: string;
}

/** A sum of money by the day, across the whole width. */
export function DaysChart({ label, days }: { label: string; days: DayFigure[] }) {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const [chart, remove] = createChart(element.current!, { barSpaceLimit: { min: 0.1, max: 10_000 } });
    const bars = days.map(({ day, dong }) => {
      const value = Number(dong);
      return {
        timestamp: Date.parse(`${day}T00:00+07:00`),
        open: value,
        high: value,
        low: value,
        close: value,
      };
    });
    chart.setStyles({ candle: { type: "area", priceMark: { show: false } } });
    chart.setSymbol({ ticker: label, pricePrecision: 0 });
    chart.setPeriod({ type: "day", span: 1 });
    chart.setFormatter({
      formatDate({ timestamp, type }) {
        const day = wallClock(timestamp).slice(0, 10);
        return type === "xAxis" ? `${day.slice(8)}/${day.slice(5, 7)}` : date(day);
      },
    });
    chart.setDataLoader({ getBars: ({ callback }) => callback(bars) });
    chart.setScrollEnabled(false);
    chart.setZoomEnabled(false);
    chart.createOverlay({
      name: "horizontalStraightLine",
      points: [{ value: 0 }],
      lock: true,
      styles: { line: { color: colour("line-strong"), style: "dashed" } },
    });
    const fitting = new ResizeObserver(() => {
      chart.setBarSpace((pane.clientWidth - 2 * MARGIN) / bars.length);
      chart.setOffsetRightDistance(MARGIN);
    });
    const pane = chart.getDom(PRICE_PANE, "main")!;
    fitting.observe(pane);
    return () => (fitting.disconnect(), remove());
  }, [JSON.stringify(days)]);
  return <div ref={element} class="equity-plot" role="img" aria-label={label} />;
}

/** `version` changes when a day has closed. */
export function EquityChart({ version }: { version: string }) {
  const { value, problem, retry } = useResource<Page<Close>>("account/equity", version);
  const last = value?.results.at(-1);
  if (!value || !last) return problem ? <LoadFailed retry={retry} /> : null;
  return (
    <Panel title={t.statements.equity}>
      <DaysChart
        label={t.statements.equityAt(vnd(last.equity), date(last.trade_date))}
        days={value.results.map(({ trade_date, equity }) => ({ day: trade_date, dong: equity }))}
      />
      <p class="equity-advice hint">{t.statements.equityAdvice}</p>
    </Panel>
  );
}
