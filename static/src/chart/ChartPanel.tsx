// The chart's panel. Only this frame is in the first load: the rest is fetched once it is opened.

import { signal } from "@preact/signals";

import { Change, Last } from "../board/figures";
import { boot } from "../boot";
import { priceText, productOf, quoteOf, selected } from "../state/market";
import { count, month, NONE, t, word } from "../text";
import { Depth } from "../ticket/Depth";
import { Fact } from "../ui/Fact";
import { lazy } from "../ui/lazy";

const Workspace = lazy(async () => (await import("./Workspace")).Workspace);

export const fullScreen = signal(false);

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

function Price({ contract }: { contract: string }) {
  const quote = quoteOf(contract).value;
  return (
    quote && (
      <p class="chart-price">
        <Last key={contract} quote={quote} /> <Change quote={quote} />
      </p>
    )
  );
}

export function ChartPanel() {
  const contract = selected.value;
  const product = contract && productOf(contract);

  return (
    <section class="panel chart" data-full={fullScreen.value} aria-label={t.nav.chart}>
      {product ? (
        <div class="scroll">
          <div class="stage">
            <header class="chart-title">
              <h2>
                {contract}{" "}
                <span class="muted">
                  {product.name} {month(contract)}
                </span>
              </h2>
              <Price contract={contract} />
            </header>
            <Workspace contract={contract} product={product} />
          </div>
          <footer class="chart-figures">
            <DayFigures contract={contract} />
            {boot.sandbox && <span class="muted">{t.chart.simulated}</span>}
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
