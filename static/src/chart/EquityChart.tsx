import { useCallback } from "preact/hooks";

import type { Close, Page } from "../api/types";
import { count, date, t, vnd } from "../text";
import { LoadFailed } from "../ui/FeedEnd";
import { Panel } from "../ui/Panel";
import { useResource } from "../ui/useResource";
import { Canvas, colour, Credit, dayText, stampOf, type Surface } from "./Canvas";

function drawEquity({ library, chart }: Surface, closes: Close[]): void {
  chart.applyOptions({
    localization: { timeFormatter: dayText },
    timeScale: { lockVisibleTimeRangeOnResize: true },
    handleScroll: false,
    handleScale: false,
  });
  const ink = colour("accent");
  const series = chart.addSeries(library.AreaSeries, {
    lineColor: ink,
    topColor: `${ink}40`,
    bottomColor: `${ink}00`,
    lineWidth: 2,
    pointMarkersVisible: closes.length < 40,
    priceLineVisible: false,
    priceFormat: { type: "custom", minMove: 1, formatter: (dong: number) => count(Math.round(dong)) },
  });
  series.setData(
    closes.map((each) => ({ time: stampOf(`${each.trade_date}T00:00+07:00`), value: +each.equity })),
  );
  chart.timeScale().fitContent();
}

/** `version` changes when a day has closed. */
export function EquityChart({ version }: { version: string }) {
  const { value, problem, retry } = useResource<Page<Close>>("account/equity", version);
  const draw = useCallback((surface: Surface) => drawEquity(surface, value?.results ?? []), [value]);
  const last = value?.results.at(-1);
  if (!last) return problem ? <LoadFailed retry={retry} /> : null;
  return (
    <Panel title={t.statements.equity}>
      <div class="plot equity-plot">
        <Canvas label={t.statements.equityAt(vnd(last.equity), date(last.trade_date))} draw={draw} />
      </div>
      <footer class="chart-foot">
        <p class="marks muted">{t.statements.equityAdvice}</p>
        <Credit />
      </footer>
    </Panel>
  );
}
