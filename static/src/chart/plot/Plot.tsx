// The canvas, and what lies over it: the legend, the drawing tools, and the customer's lines.

import { effect, type ReadonlySignal, useSignal } from "@preact/signals";
import type { Chart, Crosshair, Point } from "klinecharts";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";

import type { Product } from "../../api/types";
import { DrawingBar } from "../drawing/DrawingBar";
import { Sketch } from "../drawing/sketch";
import { IconButton } from "../IconButton";
import { showIndicators } from "../indicators/showing";
import { interval } from "../intervals";
import { createChart, PRICE_PANE } from "../library";
import { continuous, style } from "../settings";
import { words } from "../text";
import { Aim, aim, openMenu, stopAiming } from "../trading/Aim";
import { Lines } from "../trading/Lines";
import { Bars } from "./bars";
import { showBars } from "./candles";
import { type FillsByBar, fillsOf, showFills } from "./fills";
import { Legend } from "./Legend";
import { followScale, view } from "./scale";

const ROOM_ON_THE_RIGHT = 48;

/** While it is hidden, the library scrolls the newest bars out of view. Returns what stops the correction. */
function keepNewestInView(chart: Chart, element: HTMLElement, isScrolledBack: ReadonlySignal<boolean>) {
  let wasHiddenAtNewest = false;
  const sizing = new ResizeObserver(() => {
    if (element.clientWidth && wasHiddenAtNewest) {
      chart.resize(); // It takes its new width in a microtask.
      queueMicrotask(() => chart.setOffsetRightDistance(ROOM_ON_THE_RIGHT));
    }
    wasHiddenAtNewest = !element.clientWidth && !isScrolledBack.peek();
  });
  sizing.observe(element);
  return () => sizing.disconnect();
}

function Overlays({ contract, sketch }: { contract: string; sketch: Sketch }) {
  const shown = view.value;
  return (
    shown && (
      <div class="price-pane" style={{ width: `${shown.width}px`, height: `${shown.height}px` }}>
        <Lines contract={contract} view={shown} />
        {!sketch.tool.value && <Aim contract={contract} view={shown} />}
      </div>
    )
  );
}

export function Plot({ contract, product }: { contract: string; product: Product }) {
  const element = useRef<HTMLDivElement>(null);
  const [made, setMade] = useState<{ chart: Chart; sketch: Sketch } | null>(null);
  const [series, setSeries] = useState<{ bars: Bars; fills: ReadonlySignal<FillsByBar> } | null>(null);
  const pointed = useSignal<number | undefined>(undefined);
  const isScrolledBack = useSignal(false);
  const letGo = () => ((pointed.value = undefined), stopAiming());

  const bars = useMemo(
    () => new Bars(contract, interval.value, continuous.value),
    [interval.value, continuous.value],
  );
  // First, so that the bars are on their way while the chart is being made.
  useLayoutEffect(() => bars.keepCurrent(), [bars]);

  useLayoutEffect(() => {
    const [chart, remove] = createChart(element.current!);
    chart.setSymbol({ ticker: contract, pricePrecision: product.price_places, volumePrecision: 0 });
    chart.setBarSpace(8);
    chart.setOffsetRightDistance(ROOM_ON_THE_RIGHT);
    chart.subscribeAction("onCrosshairChange", (crosshair) => {
      const { x, y, paneId } = crosshair as Crosshair;
      pointed.value = (chart.convertFromPixel([{ x }]) as Point[])[0]?.timestamp;
      aim(contract, paneId === PRICE_PANE ? y : undefined);
    });
    chart.subscribeAction("onVisibleRangeChange", () => {
      isScrolledBack.value = chart.getVisibleRange().to < chart.getDataList().length - 1;
    });
    const sketch = new Sketch(chart, contract, product);
    const ends = [
      effect(() => chart.setStyles({ candle: { type: style.value } })),
      followScale(chart, contract),
      showIndicators(chart, element.current!),
      keepNewestInView(chart, element.current!, isScrolledBack),
      sketch.show(),
      letGo,
      remove,
    ];
    setMade({ chart, sketch });
    return () => ends.forEach((end) => end());
  }, []);

  useLayoutEffect(() => {
    if (!made) return undefined;
    const [fills, stopFills] = fillsOf(bars);
    const ends = [showBars(made.chart, bars), showFills(made.chart, fills), stopFills];
    setSeries({ bars, fills });
    return () => ends.forEach((end) => end());
  }, [made, bars]);

  return (
    <div class="plot" onPointerLeave={({ pointerType }) => pointerType === "mouse" && letGo()}>
      <div
        ref={element}
        class="canvas"
        role="img"
        aria-label={words.of(contract)}
        onPointerDown={({ button }) => button === 0 && letGo()}
        onContextMenu={(event) => (event.preventDefault(), openMenu(contract))}
      />
      {series && <Legend {...series} pointed={pointed} />}
      {made && <Overlays contract={contract} sketch={made.sketch} />}
      {made && <DrawingBar sketch={made.sketch} />}
      {isScrolledBack.value && (
        <IconButton icon="newest" label={words.newest} onClick={() => made?.chart.scrollToRealTime()} />
      )}
    </div>
  );
}
