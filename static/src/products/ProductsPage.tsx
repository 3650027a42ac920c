// A product's terms, and the calendar of expiries. Every time is Vietnam's.

import "./products.css";

import type { Contract, Page, ProductTerms } from "../api/types";
import { businessTime } from "../state/link";
import { productOf, products, selected } from "../state/market";
import { subject } from "../state/route";
import { count, date, moment, NONE, number, t, vnd, word } from "../text";
import { unit } from "../text/units";
import { openTicket } from "../ticket/draft";
import { Fact } from "../ui/Fact";
import { LoadFailed } from "../ui/FeedEnd";
import { Panel } from "../ui/Panel";
import { type Column, Table } from "../ui/Table";
import { Tag } from "../ui/Tag";
import { useResource } from "../ui/useResource";
import { words } from "./text";

const CALENDAR = "calendar";

function trade(code: string) {
  location.hash = "board";
  openTicket(code);
}

function deadline(time: string) {
  return Date.parse(time) > Date.parse(businessTime.value) ? moment(time) : <Tag>{words.passed}</Tag>;
}

const COLUMNS: Column<Contract>[] = [
  {
    label: t.common.contract,
    kind: "lead",
    cell: (row) => (
      <span class="row-lead">
        <button onClick={() => trade(row.code)}>
          <strong>{row.code}</strong>
        </button>
        <a class="muted" href={`#products/${row.product}`}>
          {row.name}
        </a>
      </span>
    ),
  },
  { label: t.products.longCloseOut, cell: (row) => deadline(row.long_close_out) },
  { label: t.products.shortCloseOut, cell: (row) => deadline(row.short_close_out) },
  { label: words.registration, cell: (row) => (row.registration_date ? date(row.registration_date) : NONE) },
  { label: t.ticket.firstNotice, cell: (row) => date(row.first_notice) },
  { label: t.ticket.lastTrading, cell: (row) => date(row.last_trading) },
];

function Expiries({ product }: { product?: string }) {
  const { value, problem, retry } = useResource<Page<Contract>>(
    product ? `expiries?product=${product}` : "expiries",
  );
  return (
    <Panel title={words.calendar}>
      <p class="panel-body muted">{words.calendarAdvice}</p>
      {problem && <LoadFailed retry={retry} />}
      <div class="scroll calendar" tabIndex={0} role="group" aria-label={words.calendar}>
        <Table
          label={words.calendar}
          columns={COLUMNS}
          rows={value?.results ?? []}
          keyOf={(row) => row.code}
        />
      </div>
    </Panel>
  );
}

function Terms({ code }: { code: string }) {
  const { value: terms, problem, retry } = useResource<ProductTerms>(`products/${code}`);
  if (!terms) return problem ? <LoadFailed retry={retry} /> : null;
  return (
    <Panel title={`${terms.name} · ${terms.code}`}>
      <dl class="terms panel-body">
        <Fact label={words.venue}>
          {terms.venue} · {word(t.groups, terms.group)}
        </Fact>
        <Fact label={t.ticket.lotSize}>
          {number(terms.size)} {unit(terms.size_unit)}
        </Fact>
        <Fact label={t.ticket.tick}>
          {number(terms.tick_size)} {unit(terms.quote_unit)} = {number(terms.tick_value)} {terms.currency}
        </Fact>
        <Fact label={words.initialMargin}>
          {number(terms.initial_margin)} {terms.currency}
        </Fact>
        <Fact label={words.individualMargin}>{vnd(terms.individual_margin)}</Fact>
        <Fact label={words.organizationMargin}>{vnd(terms.organization_margin)}</Fact>
        <Fact label={words.fee}>{vnd(terms.fee)}</Fact>
        {terms.standard_fee !== terms.fee && <Fact label={words.standardFee}>{vnd(terms.standard_fee)}</Fact>}
        <Fact label={words.orderLimit}>{t.common.lots(count(terms.order_limit))}</Fact>
        <Fact label={t.common.status}>{words.modes[terms.mode]}</Fact>
        <Fact label={words.sessions(date(terms.trade_date))}>
          {terms.sessions.map(({ opens, closes }) => (
            <p>
              {moment(opens)} – {moment(closes)}
            </p>
          ))}
        </Fact>
        <Fact label={words.priceLimit}>{terms.price_limit}</Fact>
        <Fact label={words.settlement}>
          {terms.daily_code ? words.threeMonth : words.settlements[terms.settlement]} {terms.grades}.
        </Fact>
      </dl>
    </Panel>
  );
}

export function ProductsPage() {
  const shown = subject.value ?? (selected.value && productOf(selected.value)?.code) ?? CALENDAR;
  const product = shown === CALENDAR ? undefined : shown;
  return (
    <div class="sheet wide">
      <div class="button-row">
        <select
          class="input picker"
          aria-label={words.choose}
          value={shown}
          onChange={(event) => (location.hash = `products/${event.currentTarget.value}`)}
        >
          <option value={CALENDAR}>{words.all}</option>
          {products.value.map(({ code, name }) => (
            <option value={code}>
              {name} · {code}
            </option>
          ))}
        </select>
        {product && (
          <a class="button" href={`#products/${CALENDAR}`}>
            {words.calendar}
          </a>
        )}
      </div>
      {product && <Terms code={product} />}
      <Expiries product={product} />
    </div>
  );
}
