// One contract's bars at one interval: read over REST, and carried on by the stream's quotes.

import { signal } from "@preact/signals";

import { get } from "../../api/client";
import type { Bar, Page, Quote } from "../../api/types";
import { compare } from "../../numbers/decimal";
import { connection } from "../../state/link";
import { quoteOf } from "../../state/market";
import type { Interval } from "../intervals";
import { VIETNAM_OFFSET_MS } from "../library";

/** Longer bars are made of trade dates, which the clock does not tell. */
export const MINUTES: Partial<Record<Interval, number>> = {
  "1m": 1,
  "5m": 5,
  "15m": 15,
  "30m": 30,
  "1h": 60,
  "4h": 240,
};
/** The stream may skip quotes, so the stored bars are read again; sooner while there are few. */
const REREAD_MS = 5_000;
const TURNS_PER_REREAD = 12;
export const FEW = 20;

/** `time` is its start, in milliseconds since 1970. */
export type Candle = Omit<Bar, "time"> & { time: number };

export class Bars {
  /** Oldest first. A trade changes the last in place; only a reading replaces the list. */
  readonly all = signal<Candle[]>([]);
  readonly newest = signal<Candle | undefined>(undefined);
  readonly state = signal<"loading" | "ready" | "failed">("loading");
  private older: string | null = null;

  constructor(
    readonly contract: string,
    readonly interval: Interval,
    private readonly continuous: boolean,
  ) {}

  /** Load them and follow the market, until what it returns is called. */
  keepCurrent(): () => void {
    let before = quoteOf(this.contract).peek();
    let turns = 0;
    const timer = setInterval(() => {
      const isDue =
        ++turns % TURNS_PER_REREAD === 0 || (turns < TURNS_PER_REREAD && this.all.peek().length < FEW);
      if (isDue && !document.hidden) void this.load();
    }, REREAD_MS);
    const ends = [
      connection.subscribe(() => void this.load()),
      quoteOf(this.contract).subscribe((quote) => {
        if (before && quote) this.follow(before, quote);
        before = quote;
      }),
    ];
    return () => (clearInterval(timer), ends.forEach((end) => end()));
  }

  async load(): Promise<void> {
    const page = await this.read(`?interval=${this.interval}&continuous=${this.continuous}`);
    if (page) {
      const [held, first, last] = [this.all.peek(), page.candles[0], page.candles.at(-1)];
      // What is held stays only where it joins the page, so that no gap is drawn as if nothing had traded.
      const joins = first && held.some(({ time }) => time === first.time);
      const earlier = joins ? held.filter(({ time }) => time < first.time) : [];
      if (!earlier.length) this.older = page.next;
      this.show([...earlier, ...page.candles, ...held.filter(({ time }) => !last || time > last.time)]);
    }
    this.state.value = page || this.all.peek().length ? "ready" : "failed";
    this.catchUp();
  }

  /** The stored bars can be a moment behind the stream, and a quiet market sends no quote to mend that. */
  private catchUp(): void {
    const [quote, close] = [quoteOf(this.contract).peek(), this.newest.peek()?.close];
    // After the bell, some feeds give the settlement price as the last, and that is no trade.
    const isTrading = connection.peek() === "live" && quote?.phase === "open";
    if (isTrading && close && quote.last && compare(quote.last, close))
      this.follow({ ...quote, last: close }, quote);
  }

  async loadOlder(): Promise<void> {
    const query = this.older;
    if (!query) return;
    this.older = null;
    const page = await this.read(query);
    const held = this.all.peek();
    if (!page) return void setTimeout(() => (this.older ??= query), REREAD_MS);
    this.older = page.next;
    this.show([...page.candles.filter(({ time }) => time < held[0]!.time), ...held]);
  }

  /** Draw the trades that lie between two quotes. */
  private follow(before: Quote, { last, volume, time }: Quote): void {
    const isNewDay = volume < before.volume || before.volume === 0;
    if (last === null || this.state.peek() !== "ready") return;
    if (volume === before.volume ? last === before.last : volume === 0) return;
    const [held, stamp, minutes] = [this.all.peek(), Date.parse(time), MINUTES[this.interval]];
    const newest = held.at(-1);
    // A quote does not name its trade date, so a new day's bar has to be read.
    if (!minutes && (isNewDay || !newest)) return void (isNewDay && volume && this.load());
    const start = minutes ? stamp - ((stamp + VIETNAM_OFFSET_MS) % (minutes * 60_000)) : newest!.time;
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
        candles: value.results.map((bar) => ({ ...bar, time: Date.parse(bar.time) })),
        next: value.next && new URL(value.next, location.href).search,
      }
    );
  }
}
