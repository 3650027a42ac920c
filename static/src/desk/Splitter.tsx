import { useEffect, useRef, useState } from "preact/hooks";

import { t } from "../text";
import { TITLES, toggleFold } from "./folding";
import { type Pane, RANGES, resize } from "./layout";

const KEY_STEP = 24;

/** The gap beside a panel. It is dragged, or moved by the arrow keys; Enter folds, and a double click resets. */
export function Splitter({ pane }: { pane: Pane }) {
  const isUpright = pane !== "activity";
  const growth = pane === "board" ? 1 : -1;
  const [least, most] = RANGES[pane];
  const [shown, show] = useState<number>(least);
  const grabbed = useRef<{ at: number; size: number } | null>(null);
  const panel = () => document.querySelector<HTMLElement>(`.desk > .${pane}`)!;
  const measure = () => (isUpright ? panel().offsetWidth : panel().offsetHeight);
  const along = (event: PointerEvent) => (isUpright ? event.clientX : event.clientY);

  useEffect(() => {
    const observer = new ResizeObserver(() => show(measure()));
    observer.observe(panel());
    return () => observer.disconnect();
  }, []);

  function onPointerDown(event: PointerEvent) {
    event.preventDefault();
    (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
    grabbed.current = { at: along(event), size: measure() };
  }

  function onPointerMove(event: PointerEvent) {
    if (grabbed.current) resize(pane, grabbed.current.size + growth * (along(event) - grabbed.current.at));
  }

  function onKeyDown(event: KeyboardEvent) {
    const [back, forth] = isUpright ? ["ArrowLeft", "ArrowRight"] : ["ArrowUp", "ArrowDown"];
    const step = growth * KEY_STEP;
    const size = { [back]: measure() - step, [forth]: measure() + step, Home: least, End: most }[event.key];
    if (event.key === "Enter") toggleFold(pane, true);
    else if (size) resize(pane, size);
    else return;
    event.preventDefault();
  }

  return (
    <div
      class="splitter desk-only"
      data-pane={pane}
      role="separator"
      tabIndex={0}
      aria-label={t.desk.resize(TITLES[pane])}
      aria-orientation={isUpright ? "vertical" : "horizontal"}
      aria-valuemin={least}
      aria-valuemax={most}
      aria-valuenow={shown}
      title={t.desk.resizeAdvice}
      onLostPointerCapture={() => (grabbed.current = null)}
      onDblClick={() => resize(pane)}
      {...{ onPointerDown, onPointerMove, onKeyDown }}
    />
  );
}
