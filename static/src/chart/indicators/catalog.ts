// The indicators on offer, their settings, and those that the customer has chosen.

import { preference } from "../../state/preferences";
import type { words } from "./text";

export interface Setting {
  name: keyof typeof words.settings;
  /** Null for a line that is left out at first. */
  usual: number | null;
  least: number;
  most: number;
  isFraction?: boolean;
  isOptional?: boolean;
}

const length = (name: Setting["name"], usual: number): Setting => ({ name, usual, least: 1, most: 500 });
const extra = (name: Setting["name"], usual: number | null) => ({
  ...length(name, 1),
  usual,
  isOptional: true,
});
const fraction = (name: Setting["name"], usual: number, most: number): Setting => ({
  name,
  usual,
  least: 0.1,
  most,
  isFraction: true,
});

interface Kind {
  settings: Setting[];
  /** Else it has a pane of its own. */
  isOverPrices?: boolean;
  /** The dashed lines of overbought and oversold. */
  levels?: number[];
  /** The colour of each line, by the number of its token. Those over the prices must differ. */
  inks?: number[];
}

/** By the library's names. */
export const KINDS = {
  MA: {
    isOverPrices: true,
    inks: [1, 2, 3],
    settings: [length("length", 20), extra("second", 50), extra("third", null)],
  },
  EMA: {
    isOverPrices: true,
    inks: [4, 5, 6],
    settings: [length("length", 9), extra("second", 21), extra("third", null)],
  },
  BOLL: {
    isOverPrices: true,
    inks: [7, 7, 7],
    settings: [length("length", 20), fraction("deviations", 2, 10)],
  },
  SAR: {
    isOverPrices: true,
    settings: [fraction("start", 2, 50), fraction("step", 2, 50), fraction("most", 20, 100)],
  },
  VOL: { settings: [extra("average", 20)] },
  RSI: { settings: [length("length", 14)], levels: [30, 70] },
  MACD: { settings: [length("fast", 12), length("slow", 26), length("signal", 9)] },
  STOCH: { settings: [length("length", 14), length("k", 3), length("d", 3)], levels: [20, 80] },
  ATR: { settings: [length("length", 14)] },
  CCI: { settings: [length("length", 20)], levels: [-100, 100] },
} satisfies Record<string, Kind>;

export type Name = keyof typeof KINDS;
export const NAMES = Object.keys(KINDS) as Name[];
export const kindOf = (name: Name): Kind => KINDS[name];

export function fits(
  { least, most, isFraction, isOptional }: Setting,
  value: unknown,
): value is number | null {
  if (value === null) return !!isOptional;
  return typeof value === "number" && value >= least && value <= most && (isFraction || value % 1 === 0);
}

export interface Chosen {
  isOn: boolean;
  values: (number | null)[];
}

export const indicators = preference("indicators", (kept) => {
  const chosen = NAMES.map((name) => {
    const { isOn = name === "VOL", values } =
      (kept as Record<string, Partial<Chosen>> | undefined)?.[name] ?? {};
    const sound = kindOf(name).settings.map((setting, index) => {
      const value = values?.[index];
      return fits(setting, value) ? value : setting.usual;
    });
    return [name, { isOn: isOn === true, values: sound }];
  });
  return Object.fromEntries(chosen) as Record<Name, Chosen>;
});
