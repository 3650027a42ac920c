// The drawing tools: the library's own, and four more.

import { type Chart, type DeepPartial, type OverlayStyle, registerOverlay } from "klinecharts";

import { percent } from "../../text";
import { colour } from "../library";
import { words } from "./text";

export const TOOLS = {
  trend: { overlay: "segment", points: 2 },
  ray: { overlay: "rayLine", points: 2 },
  level: { overlay: "level", points: 1 },
  vertical: { overlay: "verticalStraightLine", points: 1 },
  channel: { overlay: "parallelStraightLine", points: 3 },
  fibonacci: { overlay: "fibonacci", points: 2 },
  box: { overlay: "box", points: 2 },
  note: { overlay: "note", points: 1 },
};
export type Tool = keyof typeof TOOLS;

/** The numbers of their tokens. */
export const INKS = [1, 2, 3, 4, 7] as const;
export type Ink = (typeof INKS)[number];
export const MOST_LETTERS = 80;

export function stylesOf(ink: Ink): DeepPartial<OverlayStyle> {
  const color = colour(`ink-${ink}`);
  const halo = `${color}44`;
  return {
    line: { color, size: 1.5 },
    polygon: { style: "stroke_fill", color: `${color}1f`, borderColor: color },
    text: {
      color,
      backgroundColor: colour("surface"),
      borderSize: 0,
      paddingTop: 2,
      paddingBottom: 2,
    },
    point: {
      color,
      borderColor: halo,
      activeColor: color,
      activeBorderColor: halo,
      radius: 6,
      activeRadius: 6,
    },
  };
}

const RETRACEMENTS = ["0", "23.6", "38.2", "50", "61.8", "78.6", "100"];

const spell = (chart: Chart, value: number) =>
  chart.getThousandsSeparator().format(value.toFixed(chart.getSymbol()!.pricePrecision));

// The library's horizontal line names its price only while it is selected.
registerOverlay({
  name: "level",
  totalStep: 2,
  createPointFigures({ chart, overlay, coordinates: [at], bounding: { width } }) {
    const y = at!.y;
    const text = spell(chart, overlay.points[0]!.value!);
    return [
      { type: "line", attrs: { coordinates: [0, width].map((x) => ({ x, y })) } },
      { type: "text", attrs: { x: width, y: y - 1, text, align: "right", baseline: "bottom" } },
    ];
  },
});

// The library's spans the whole chart, and writes where the orders' labels are.
registerOverlay({
  name: "fibonacci",
  totalStep: 3,
  createPointFigures({ chart, overlay: { points }, coordinates: [a, b] }) {
    if (!a || !b) return [];
    const [from, to] = [points[0]!.value!, points[1]!.value!];
    const [left, right] = [Math.min(a.x, b.x), Math.max(a.x, b.x)];
    return RETRACEMENTS.flatMap((level) => {
      const share = Number(level) / 100;
      const y = b.y + (a.y - b.y) * share;
      const text = `${percent(level, 0)} · ${spell(chart, to + (from - to) * share)}`;
      return [
        { type: "line", attrs: { coordinates: [left, right].map((x) => ({ x, y })) }, styles: { size: 1 } },
        { type: "text", attrs: { x: left - 8, y, text, align: "right", baseline: "middle" } },
      ];
    });
  },
});

registerOverlay({
  name: "box",
  totalStep: 3,
  createPointFigures: ({ coordinates: [a, b] }) =>
    a && b ? { type: "polygon", attrs: { coordinates: [a, { x: b.x, y: a.y }, b, { x: a.x, y: b.y }] } } : [],
});

registerOverlay<string>({
  name: "note",
  totalStep: 2,
  createPointFigures: ({ overlay, coordinates: [at] }) => ({
    type: "text",
    attrs: { x: at!.x + 6, y: at!.y, text: overlay.extendData || words.tools.note, baseline: "middle" },
    styles: { size: 13 },
  }),
});
