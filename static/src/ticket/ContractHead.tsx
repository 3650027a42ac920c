import type { Contract, Product, Quote, Side } from "../api/types";
import { Change, Last, PhaseTag } from "../board/figures";
import { FoldButton } from "../desk/folding";
import { activeContract, priceText, quoteOf } from "../state/market";
import { count, moment, month, NONE, number, t } from "../text";
import { unit } from "../text/units";
import { Fact } from "../ui/Fact";
import { Tag } from "../ui/Tag";
import { useResource } from "../ui/useResource";
import { Depth } from "./Depth";
import { openTicket } from "./draft";

interface Props {
  contract: string;
  product: Product;
}

function BestPrice({ quote, side }: { quote: Quote; side: Side }) {
  const [label, price, size] =
    side === "buy" ? [t.board.ask, quote.ask, quote.ask_size] : [t.board.bid, quote.bid, quote.bid_size];
  const text = priceText(quote.contract, price);
  return (
    <button
      class="best-price"
      disabled={price === null}
      title={side === "buy" ? t.board.buyAt(text) : t.board.sellAt(text)}
      onClick={() => price !== null && openTicket(quote.contract, { side, price })}
    >
      <span class="muted">
        {label} × {count(size)}
      </span>
      <strong>{text}</strong>
    </button>
  );
}

function Expiring({ product }: { product: Product }) {
  const active = activeContract(product);
  return (
    <p class="note warn question">
      {t.ticket.expiring}
      {!product.expiring.includes(active) && (
        <button class="button small" onClick={() => openTicket(active)}>
          {t.ticket.goTo(active)}
        </button>
      )}
    </p>
  );
}

export function ContractHead({ contract, product }: Props) {
  const quote = quoteOf(contract).value;
  return (
    <header class="contract-head">
      <div class="contract-title">
        <h2>
          {product.name} <span class="muted">{product.venue}</span>
        </h2>
        <select
          class="input"
          aria-label={t.ticket.month}
          value={contract}
          onChange={(event) => openTicket(event.currentTarget.value)}
        >
          {[...new Set([...product.contracts, contract])].map((code) => (
            <option key={code} value={code}>
              {code} · {month(code)}
            </option>
          ))}
        </select>
        <FoldButton pane="ticket" />
      </div>
      {product.expiring.includes(contract) && <Expiring product={product} />}
      {quote ? (
        <>
          <p class="contract-price">
            <Last key={contract} quote={quote} /> <Change quote={quote} /> <PhaseTag quote={quote} />
          </p>
          <div class="desk-only">
            <Depth contract={contract} />
          </div>
          <div class="pair phone-only">
            <BestPrice quote={quote} side="sell" />
            <BestPrice quote={quote} side="buy" />
          </div>
        </>
      ) : (
        <p>
          <Tag>{t.board.unpriced}</Tag>
        </p>
      )}
    </header>
  );
}

export function ContractFacts({ contract, product }: Props) {
  const band = quoteOf(contract).value?.band;
  const dates = useResource<Contract>(`contracts/${contract}`).value;
  return (
    <dl class="facts contract-facts">
      <Fact label={t.board.band}>
        {band ? `${priceText(contract, band.low)} – ${priceText(contract, band.high)}` : NONE}
      </Fact>
      <Fact label={t.ticket.lotSize}>
        {number(product.size)} {unit(product.size_unit)}
      </Fact>
      <Fact label={t.ticket.tick}>
        {number(product.tick_size)} {unit(product.quote_unit)} = {number(product.tick_value)}{" "}
        {product.currency}
      </Fact>
      <Fact label={t.products.longCloseOut}>{dates ? moment(dates.long_close_out) : NONE}</Fact>
      <Fact label={t.products.shortCloseOut}>{dates ? moment(dates.short_close_out) : NONE}</Fact>
      <Fact label={t.nav.products}>
        <a href={`#products/${product.code}`}>{t.products.about(product.name)}</a>
      </Fact>
    </dl>
  );
}
