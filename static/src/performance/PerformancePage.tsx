import "./performance.css";

import { useState } from "preact/hooks";

import { DaysChart } from "../chart/EquityChart";
import { add } from "../numbers/decimal";
import { fills } from "../state/account";
import { businessTime } from "../state/link";
import { products } from "../state/market";
import { count, date, number, percent, t, vnd } from "../text";
import { Fact } from "../ui/Fact";
import { LoadFailed } from "../ui/FeedEnd";
import { Panel } from "../ui/Panel";
import { Signed } from "../ui/Signed";
import { type Column, Table } from "../ui/Table";
import { Tag } from "../ui/Tag";
import { useResource } from "../ui/useResource";
import { ClosedTrades } from "./ClosedTrades";
import { datesOf, Period, queryOf } from "./Period";
import { words } from "./text";
import type { Earned, Performance } from "./types";

const DAYS_AT_FIRST = 10;

const MONEY: Column<Earned>[] = [
  { label: words.realized, numeric: true, cell: (row) => <Signed value={row.realized_pnl} /> },
  { label: words.fees, numeric: true, cell: (row) => number(row.fees) },
  {
    label: words.net,
    kind: "aside",
    numeric: true,
    cell: (row) => (
      <strong>
        <Signed value={row.net_pnl} />
      </strong>
    ),
  },
];

const DAYS: Column<Performance["days"][number]>[] = [
  {
    label: t.activity.tradeDate,
    kind: "lead",
    cell: ({ trade_date, closed }) =>
      closed ? (
        <a href={`#statements/${trade_date}`}>{date(trade_date)}</a>
      ) : (
        <span class="row-lead">
          {date(trade_date)} <Tag tone="warn">{words.provisional}</Tag>
        </span>
      ),
  },
  ...MONEY,
  { label: words.total, numeric: true, cell: (row) => <Signed value={row.total_pnl} /> },
];

const PRODUCTS: Column<Performance["products"][number]>[] = [
  {
    label: words.product,
    kind: "lead",
    cell: (row) => (
      <>
        <strong>{row.product}</strong>{" "}
        <span class="muted">{products.value.find(({ code }) => code === row.product)?.name}</span>
      </>
    ),
  },
  ...MONEY,
];

function Summary({ found }: { found: Performance }) {
  return (
    <dl class="earned">
      <Fact label={words.realized}>
        <Signed value={found.realized_pnl} />
      </Fact>
      <Fact label={words.fees}>{number(found.fees)}</Fact>
      <Fact label={words.net}>
        <Signed value={found.net_pnl} />
      </Fact>
      <Fact label={words.total}>
        <Signed value={found.total_pnl} />
      </Fact>
      <Fact label={words.winRate}>
        {percent(found.win_rate, 0)} <small class="muted">{words.ofTrades(count(found.closed_trades))}</small>
      </Fact>
      <Fact label={words.drawdown}>{number(found.drawdown)}</Fact>
      <Fact label={words.averageWin}>
        <Signed value={found.average_win} />
      </Fact>
      <Fact label={words.averageLoss}>
        <Signed value={found.average_loss} />
      </Fact>
    </dl>
  );
}

function Running({ found }: { found: Performance }) {
  let total = "0";
  const days = found.days.map((each) => ({
    day: each.trade_date,
    dong: (total = add(total, each.total_pnl)),
  }));
  return (
    <Panel title={words.running}>
      <DaysChart label={`${words.running}: ${vnd(found.total_pnl)}`} days={days} />
    </Panel>
  );
}

function ByDay({ days }: { days: Performance["days"] }) {
  const [shown, show] = useState(DAYS_AT_FIRST);
  return (
    <Panel title={words.byDay}>
      <Table
        label={words.byDay}
        columns={DAYS}
        rows={days.slice(-shown).reverse()}
        keyOf={(row) => row.trade_date}
      />
      {shown < days.length && (
        <p class="button-row under-table">
          <button class="button small" onClick={() => show(shown * 4)}>
            {t.common.more}
          </button>
        </p>
      )}
    </Panel>
  );
}

export function PerformancePage() {
  const [dates, setDates] = useState(() => datesOf("all"));
  const period = queryOf(dates);
  const version = `${fills.items.value[0]?.id} ${businessTime.value.slice(0, 16)}`;
  const { value: found, problem, retry } = useResource<Performance>(`performance?${period}`, version);
  return (
    <div class="sheet performance">
      <Panel title={words.title}>
        <div class="form panel-body">
          <Period dates={dates} onChange={setDates} />
          {problem && <LoadFailed retry={retry} />}
          {found && (found.days.length ? <Summary found={found} /> : <p class="empty">{words.nothing}</p>)}
          <p class="hint">{words.meaning}</p>
        </div>
      </Panel>
      {!!found?.days.length && (
        <>
          {found.days.length > 1 && <Running found={found} />}
          <ByDay days={found.days} />
          {!!found.products.length && (
            <Panel title={words.byProduct}>
              <Table
                label={words.byProduct}
                columns={PRODUCTS}
                rows={found.products}
                keyOf={(row) => row.product}
              />
            </Panel>
          )}
          <Panel title={words.closedTrades}>
            <ClosedTrades period={period} />
          </Panel>
        </>
      )}
    </div>
  );
}
