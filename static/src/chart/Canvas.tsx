// The frame of every chart: loading the library, our colours and language, and its makers' credit.

import type { IChartApi, Time, UTCTimestamp } from "lightweight-charts";
import { useEffect, useRef, useState } from "preact/hooks";

import { theme } from "../state/theme";
import { date, language, moment, t } from "../text";
import { LoadFailed } from "../ui/FeedEnd";

export type Library = typeof import("./library");
export interface Surface {
  library: Library;
  chart: IChartApi;
}

const VIETNAM_OFFSET = 7 * 3600;

/** The library knows only UTC, so it is given Vietnam's wall clock as if that were UTC. */
export const stampOf = (time: string) =>
  (Math.floor(Date.parse(time) / 1000) + VIETNAM_OFFSET) as UTCTimestamp;
const wallClock = (stamp: Time) => new Date((stamp as number) * 1000).toISOString().slice(0, 19);
export const dayText = (stamp: Time) => date(wallClock(stamp).slice(0, 10));
export const timeText = (stamp: Time) => moment(`${wallClock(stamp)}+07:00`);

export const colour = (name: string) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

function look() {
  const line = colour("line");
  const hair = { color: colour("line-strong"), labelBackgroundColor: colour("accent-solid") };
  return {
    layout: {
      background: { color: colour("surface") },
      textColor: colour("muted"),
      fontFamily: getComputedStyle(document.body).fontFamily,
      fontSize: 11,
      // Its logo needs an inline style sheet, which the content policy forbids. `Credit` stands in.
      attributionLogo: false,
    },
    grid: { vertLines: { color: colour("raised") }, horzLines: { color: colour("raised") } },
    crosshair: { mode: 0, vertLine: hair, horzLine: hair },
    rightPriceScale: { borderColor: line, entireTextOnly: true },
    timeScale: { borderColor: line },
    localization: { locale: language === "vi" ? "vi-VN" : "en-GB" },
  };
}

interface Props {
  label: string;
  /** Fills a new chart, and returns what undoes its subscriptions. Another function makes another chart. */
  draw(surface: Surface): (() => void) | void;
}

export function Canvas({ label, draw }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const [library, setLibrary] = useState<Library | "failed" | null>(null);

  useEffect(() => {
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      import("./library").then(setLibrary, () => setLibrary("failed"));
    });
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    if (!library || library === "failed") return undefined;
    const chart = library.createChart(element.current!, { autoSize: true, ...look() });
    const undo = draw({ library, chart });
    return () => (undo?.(), chart.remove());
  }, [library, draw, theme.value]);

  // A browser remembers a failed import for as long as the page lasts.
  if (library === "failed") return <LoadFailed retry={() => location.reload()} />;
  return <div ref={element} class="canvas" role="img" aria-label={label} />;
}

export function Credit() {
  return (
    <a
      class="credit"
      href="https://www.tradingview.com/"
      target="_blank"
      rel="noreferrer"
      title={t.chart.credit}
    >
      Lightweight Charts™ © TradingView, Inc.
    </a>
  );
}
