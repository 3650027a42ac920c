// One contract's bars at one interval: read over REST, and carried on by the stream's quotes.

import { signal } from "@preact/signals";
import type { UTCTimestamp } from "lightweight-charts";

import { get } from "../api/client";
import type { Bar, Page, Quote } from "../api/types";
import { compare } from "../numbers/decimal";
import { stampOf } from "./Canvas";

/** In minutes. */
export const INTERVALS = { "1m": 1, "5m": 5, "15m": 15, "30m": 30, "1h": 60, "4h": 240, "1d": 1440 };
export type Interval = keyof typeof INTERVALS;
export type Candle = Omit<Bar, "time"> & { time: UTCTimestamp };

export class Bars {
  /** Oldest first. A trade changes the last in place; only a reading replaces the list. */
  readonly all = signal<Candle[]>([]);
  readonly newest = signal<Candle | undefined>(undefined);
  readonly state = signal<"loading" | "ready" | "failed">("loading");
  private older: string | null = null;

  constructor(
    readonly contract: string,
    readonly interval: Interval,
  ) {}

  async load(): Promise<void> {
    const page = await this.read(`?interval=${this.interval}`);
    if (page) {
      const [held, first, last] = [this.all.peek(), page.candles[0], page.candles.at(-1)];
      // What is held stays only where it joins the page, so that no gap is drawn as if nothing had traded.
      const joins = first && held.some(({ time }) => time === first.time);
      const earlier = joins ? held.filter(({ time }) => time < first.time) : [];
      if (!earlier.length) this.older = page.next;
      this.show([...earlier, ...page.candles, ...held.filter(({ time }) => !last || time > last.time)]);
    }
    this.state.value = page || this.all.peek().length ? "ready" : "failed";
  }

  async loadOlder(): Promise<void> {
    const query = this.older;
    if (!query) return;
    this.older = null;
    const page = await this.read(query);
    const held = this.all.peek();
    this.older = page ? page.next : query;
    if (page) this.show([...page.candles.filter(({ time }) => time < held[0]!.time), ...held]);
  }

  /** Draw the trades that lie between two quotes. */
  follow(before: Quote, { last, volume, time }: Quote): void {
    const isNewDay = volume < before.volume || before.volume === 0;
    if (last === null || this.state.peek() !== "ready") return;
    if (volume === before.volume ? last === before.last : volume === 0) return;
    const [held, stamp, seconds] = [this.all.peek(), stampOf(time), INTERVALS[this.interval] * 60];
    const newest = held.at(-1);
    // A quote does not name its trade date, so a new day's bar is left to the next reading.
    if (this.interval === "1d" && (isNewDay || !newest)) return;
    const start = this.interval === "1d" ? newest!.time : ((stamp - (stamp % seconds)) as UTCTimestamp);
    if (newest && start < newest.time) return;
    if (start !== newest?.time)
      held.push({ time: start, open: last, high: last, low: last, close: last, volume: 0 });
    const bar = held.at(-1)!;
    this.newest.value = held[held.length - 1] = {
      ...bar,
      high: compare(last, bar.high) > 0 ? last : bar.high,
      low: compare(last, bar.low) < 0 ? last : bar.low,
      close: last,
      volume: bar.volume + volume - (isNewDay ? 0 : before.volume),
    };
  }

  private show(candles: Candle[]): void {
    this.newest.value = undefined;
    this.all.value = candles;
    this.newest.value = candles.at(-1);
  }

  private async read(query: string) {
    const { value } = await get<Page<Bar>>(`contracts/${this.contract}/bars${query}`);
    return (
      value && {
        candles: value.results.map((bar) => ({ ...bar, time: stampOf(bar.time) })),
        next: value.next && new URL(value.next, location.href).search,
      }
    );
  }
}
