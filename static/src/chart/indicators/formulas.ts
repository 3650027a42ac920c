// The indicators that the library lacks, or works out otherwise than CQG and TradingView do.

interface Bar {
  high: number;
  low: number;
  close: number;
}

/** A value for each bar, which is undefined until there are bars enough. */
type Series = (number | undefined)[];

function average(series: Series, length: number): Series {
  const first = series.findIndex((value) => value !== undefined);
  let sum = 0;
  return series.map((value, index) => {
    sum += (value ?? 0) - (series[index - length] ?? 0);
    return first >= 0 && index >= first + length - 1 ? sum / length : undefined;
  });
}

/** It starts from the plain average, and then gives each new value `weight`. */
function smoothed(series: Series, length: number, weight: number): Series {
  let last: number | undefined;
  return average(series, length).map(
    (plain, index) => (last = last === undefined ? plain : last + weight * (series[index]! - last)),
  );
}

const exponential = (series: Series, length: number) => smoothed(series, length, 2 / (length + 1));
const less = (a: Series, b: Series): Series =>
  a.map((value, index) => (value === undefined || b[index] === undefined ? undefined : value - b[index]));

/** The library's own doubles the histogram, as is usual in China. */
export function macd(bars: Bar[], [fast, slow, length]: number[]) {
  const closes = bars.map(({ close }) => close);
  const line = less(exponential(closes, fast!), exponential(closes, slow!));
  const signal = exponential(line, length!);
  return less(line, signal).map((histogram, index) => ({
    macd: line[index],
    signal: signal[index],
    histogram,
  }));
}

export function stochastic(bars: Bar[], [length, kLength, dLength]: number[]) {
  const raw = bars.map(({ close }, index) => {
    if (index < length! - 1) return undefined;
    const span = bars.slice(index - length! + 1, index + 1);
    const [low, high] = [Math.min(...span.map((bar) => bar.low)), Math.max(...span.map((bar) => bar.high))];
    return high === low ? 50 : (100 * (close - low)) / (high - low);
  });
  const k = average(raw, kLength!);
  return average(k, dLength!).map((d, index) => ({ k: k[index], d }));
}

/** With Wilder's smoothing. */
export function atr(bars: Bar[], [length]: number[]) {
  const ranges = bars.map(({ high, low }, index) => {
    const before = bars[index - 1]?.close ?? low;
    return Math.max(high, before) - Math.min(low, before);
  });
  return smoothed(ranges, length!, 1 / length!).map((atr) => ({ atr }));
}

/** Wilder's. The library's own accelerates a bar too early. The settings are in percent. */
export function sar(bars: Bar[], [start, step, most]: number[]) {
  const [first, second] = bars;
  if (!first || !second) return bars.map(() => ({}));
  // Prices are multiplied by `side`, so that a fall is worked out as a rise.
  let side = second.close < first.close ? -1 : 1;
  const best = (bar: Bar) => Math.max(side * bar.high, side * bar.low);
  const worst = (bar: Bar) => Math.min(side * bar.high, side * bar.low);
  let [stop, extreme, rate] = [worst(first), best(second), start!];
  return bars.map((bar, index): { sar?: number; isRising?: boolean } => {
    if (!index) return {};
    const before = bars[index - 1]!;
    if (worst(bar) <= stop) {
      stop = -Math.max(extreme, best(before), best(bar));
      side = -side;
      [extreme, rate] = [best(bar), start!];
    } else if (best(bar) > extreme) [extreme, rate] = [best(bar), Math.min(rate + step!, most!)];
    const shown = { sar: side * stop, isRising: side > 0 };
    stop = Math.min(stop + (rate / 100) * (extreme - stop), worst(before), worst(bar));
    return shown;
  });
}
