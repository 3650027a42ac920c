import { computed, type Signal, signal } from "@preact/signals";
import { useMemo } from "preact/hooks";

import { alerting } from "../alerts/AlertForm";
import type { Product } from "../api/types";
import { Change, Last } from "../board/figures";
import { Star } from "../board/Star";
import { boot } from "../boot";
import { priceText, productOf, quoteOf, selected } from "../state/market";
import { stored } from "../state/stored";
import { count, month, NONE, t, word } from "../text";
import { Depth } from "../ticket/Depth";
import { Choice } from "../ui/Choice";
import { Fact } from "../ui/Fact";
import { LoadFailed } from "../ui/FeedEnd";
import { Icon } from "../ui/Icon";
import { Bars, type Candle, type Interval, INTERVALS } from "./bars";
import { drawCandles } from "./candles";
import { Canvas, Credit, type Surface } from "./Canvas";
import { marksOf } from "./marks";

export const chosenInterval = stored("interval");
const interval = computed(() =>
  Object.hasOwn(INTERVALS, chosenInterval.value) ? (chosenInterval.value as Interval) : "5m",
);

/** With the last price, the change and the depth, all that Art. 19 and 20 ask a board to show. */
function DayFigures({ contract }: { contract: string }) {
  const quote = quoteOf(contract).value;
  const band = quote?.band;
  return (
    <dl class="day-figures">
      {(["open", "high", "low"] as const).map((name) => (
        <Fact label={t.board[name]}>{priceText(contract, quote?.[name])}</Fact>
      ))}
      <Fact label={t.board.settlement}>{priceText(contract, quote?.previous_settlement)}</Fact>
      <Fact label={t.board.volume}>{quote ? count(quote.volume) : NONE}</Fact>
      <Fact label={t.board.phase}>
        {quote ? (quote.stale ? t.board.stale : word(t.phases, quote.phase)) : NONE}
      </Fact>
      <Fact label={t.board.band}>
        {band ? `${priceText(contract, band.low)} – ${priceText(contract, band.high)}` : NONE}
      </Fact>
    </dl>
  );
}

function Legend({ bars, pointed }: { bars: Bars; pointed: Signal<Candle | undefined> }) {
  const bar = pointed.value ?? bars.newest.value;
  if (bars.state.value === "failed") return <LoadFailed retry={() => bars.load()} />;
  if (!bar) return <p class="empty">{bars.state.value === "ready" ? t.chart.nothing : t.common.loading}</p>;
  return (
    <p class="legend">
      {(["open", "high", "low", "close"] as const).map((name) => (
        <span>
          <span class="muted">{t.chart.letters[name]}</span> {priceText(bars.contract, bar[name])}
        </span>
      ))}
      <span>
        <span class="muted">{t.chart.letters.volume}</span> {count(bar.volume)}
      </span>
    </p>
  );
}

/** The chart's lines in words, since one may lie beyond the prices in view. */
function Marks({ contract }: { contract: string }) {
  return (
    <p class="marks">
      {marksOf(contract).map(({ kind, title, price }) => (
        <span data-kind={kind}>
          {title} <strong>{priceText(contract, price)}</strong>
        </span>
      ))}
    </p>
  );
}

function Plot({ contract, product }: { contract: string; product: Product }) {
  const { bars, pointed, draw } = useMemo(() => {
    const [bars, pointed] = [new Bars(contract, interval.value), signal<Candle | undefined>(undefined)];
    return { bars, pointed, draw: (surface: Surface) => drawCandles(surface, product, bars, pointed) };
  }, [contract, interval.value]);
  return (
    <div class="plot">
      <Canvas label={t.chart.of(contract)} draw={draw} />
      <Legend bars={bars} pointed={pointed} />
    </div>
  );
}

function PhonePrice({ contract }: { contract: string }) {
  const quote = quoteOf(contract).value;
  return (
    quote && (
      <p class="contract-price phone-only">
        <Last key={contract} quote={quote} /> <Change quote={quote} />
      </p>
    )
  );
}

export function ChartPanel() {
  const contract = selected.value;
  const product = contract && productOf(contract);
  return (
    <section class="panel chart" aria-label={t.nav.chart}>
      {product ? (
        <div class="scroll">
          <header class="panel-head">
            <h2>
              {contract}{" "}
              <span class="muted">
                {product.name} {month(contract)}
              </span>
            </h2>
            <Choice
              label={t.chart.interval}
              look="chips"
              options={t.chart.intervals}
              value={interval.value}
              onChange={(key) => (chosenInterval.value = key)}
            />
            <Star contract={contract} />
            <button
              class="icon-button"
              aria-label={t.alerts.add}
              title={t.alerts.add}
              onClick={() => (alerting.value = true)}
            >
              <Icon name="alerts" />
            </button>
            <PhonePrice contract={contract} />
          </header>
          <DayFigures contract={contract} />
          <Plot contract={contract} product={product} />
          <footer class="chart-foot">
            <Marks contract={contract} />
            {boot.sandbox && <span class="muted">{t.chart.simulated}</span>}
            <Credit />
          </footer>
          <div class="panel-body phone-only">
            <Depth contract={contract} />
          </div>
        </div>
      ) : (
        <p class="empty">{t.ticket.choose}</p>
      )}
    </section>
  );
}
