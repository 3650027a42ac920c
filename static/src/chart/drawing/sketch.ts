// Drawing on the chart. The kept list is the truth: the library's overlays follow it.

import { computed, effect, signal } from "@preact/signals";
import type { Chart, Overlay, OverlayCreate } from "klinecharts";

import type { Product } from "../../api/types";
import { connection } from "../../state/link";
import { theme } from "../../state/theme";
import { panes } from "../indicators/showing";
import { magnet } from "../settings";
import { type Drawing, keptDrawings } from "./kept";
import { type Ink, stylesOf, type Tool, TOOLS } from "./tools";

const MOST_UNDONE = 50;

export class Sketch {
  readonly kept;
  private readonly unfinished = signal<Drawing | null>(null);
  private readonly selectedId = signal<string | null>(null);
  private ink: Ink = 1;
  readonly past = signal<Drawing[][]>([]);
  readonly tool = computed(() => this.unfinished.value?.tool);
  readonly selected = computed(() => this.kept.list.value?.find(({ id }) => id === this.selectedId.value));

  constructor(
    private readonly chart: Chart,
    contract: string,
    product: Product,
  ) {
    this.kept = keptDrawings(contract, product);
  }

  /** Returns what stops it. They are read again on coming back, in case another device has drawn. */
  show(): () => void {
    const load = () => void (document.hidden || this.kept.load());
    document.addEventListener("visibilitychange", load);
    const ends = [connection.subscribe(load), effect(() => this.follow())];
    return () => (ends.forEach((end) => end()), document.removeEventListener("visibilitychange", load));
  }

  start(tool: Tool): void {
    this.stop();
    const drawing = { id: Math.random().toString(36).slice(2, 10), tool, pane: "", points: [], text: "" };
    this.unfinished.value = { ...drawing, ink: this.ink };
    this.chart.createOverlay(this.overlayOf(this.unfinished.value));
  }

  /** Give up an unfinished drawing, and let go of a selected one. */
  stop(): void {
    this.unfinished.value = this.selectedId.value = null;
  }

  change(to: Partial<Pick<Drawing, "ink" | "text">>): void {
    const drawing = this.selected.peek();
    this.ink = to.ink ?? this.ink;
    if (drawing) this.put({ ...drawing, ...to });
  }

  removeSelected(): void {
    if (this.selected.peek()) this.save(this.list().filter((each) => each !== this.selected.peek()));
  }

  removeAll(): void {
    this.save([]);
  }

  undo(): void {
    const [last, ...earlier] = this.past.peek();
    this.past.value = earlier;
    if (last) this.kept.save(last);
  }

  private list(): Drawing[] {
    return this.kept.list.peek() ?? [];
  }

  private save(list: Drawing[]): void {
    this.past.value = [this.list(), ...this.past.peek()].slice(0, MOST_UNDONE);
    this.kept.save(list);
  }

  private put(drawing: Drawing): void {
    this.save([...this.list().filter(({ id }) => id !== drawing.id), drawing]);
  }

  /** Keep the points at which the customer has left an overlay. */
  private take({ id, paneId, points: left }: Overlay): void {
    const drawing = this.list().find((each) => each.id === id) ?? this.unfinished.peek();
    const points = left.flatMap(({ timestamp, value }): Drawing["points"] =>
      timestamp === undefined || value === undefined ? [] : [[timestamp, Number(value.toPrecision(8))]],
    );
    // A double click ends a drawing early, and a click on one moves nothing.
    if (drawing && points.length === TOOLS[drawing.tool].points && String(points) !== String(drawing.points))
      this.put({ ...drawing, pane: paneId, points });
    this.unfinished.value = null;
  }

  private overlayOf({ id, tool, pane, points, ink, text }: Drawing): OverlayCreate {
    // The library cannot be told to let go of a drawing, so the handles are taken from those not in hand.
    const isInHand = !points.length || id === this.selectedId.value;
    return {
      needDefaultPointFigure: isInHand,
      needDefaultXAxisFigure: isInHand,
      needDefaultYAxisFigure: isInHand,
      id,
      name: TOOLS[tool].overlay,
      ...(pane && { paneId: pane }),
      points: points.map(([timestamp, value]) => ({ timestamp, value })),
      styles: stylesOf(ink),
      extendData: text,
      mode: magnet.value ? "weak_magnet" : "normal",
      onDrawEnd: ({ overlay }) => this.take(overlay),
      onPressedMoveEnd: ({ overlay }) => this.take(overlay),
      onClick: () => (this.selectedId.value = id),
      onSelected: () => (this.selectedId.value = id),
      onDeselected: () => this.selectedId.peek() === id && (this.selectedId.value = null),
      // The library would delete it.
      onRightClick: (event) => event.preventDefault?.(),
    };
  }

  private follow(): void {
    void theme.value;
    const shown = (this.kept.list.value ?? []).filter(({ pane }) => panes.value.includes(pane));
    const wanted = new Set([...shown, this.unfinished.value].map((drawing) => drawing?.id));
    const drawn = new Set(this.chart.getOverlays().map(({ id }) => id));
    for (const id of drawn) if (!wanted.has(id)) this.chart.removeOverlay({ id });
    for (const overlay of shown.map((drawing) => this.overlayOf(drawing)))
      if (drawn.has(overlay.id!)) this.chart.overrideOverlay(overlay);
      else this.chart.createOverlay(overlay);
  }
}
