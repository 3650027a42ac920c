import { Lead } from "../activity/Lead";
import type { Statement } from "../api/types";
import { add, sign } from "../numbers/decimal";
import { priceText } from "../state/market";
import { count, date, moment, NONE, number, t, vnd } from "../text";
import { Panel } from "../ui/Panel";
import { Signed } from "../ui/Signed";
import { type Column, Table } from "../ui/Table";
import { Tag } from "../ui/Tag";
import { words } from "./text";

const TRADES: Column<Statement["trades"][number]>[] = [
  {
    label: t.activity.order,
    kind: "lead",
    cell: (row) => (
      <Lead contract={row.contract} side={row.side}>
        {row.kind !== "trade" && <Tag tone="warn">{t.activity.fillKinds[row.kind]}</Tag>}
        {row.forced && <Tag tone="warn">{words.forced}</Tag>}
      </Lead>
    ),
  },
  { label: t.order.quantity, numeric: true, cell: (row) => count(row.quantity) },
  {
    label: t.activity.price,
    kind: "aside",
    numeric: true,
    cell: (row) => <strong>{priceText(row.contract, row.price)}</strong>,
  },
  {
    label: words.lines.realized_pnl,
    numeric: true,
    cell: (row) =>
      sign(row.pnl_in_currency) ? [<Signed value={row.pnl_in_currency} />, ` ${row.currency}`] : NONE,
  },
  { label: words.charges, numeric: true, cell: (row) => vnd(add(row.fee, row.tax)) },
  { label: t.common.time, numeric: true, cell: (row) => <span class="muted">{moment(row.time, true)}</span> },
];

const CONVERSIONS: Column<Statement["conversions"][number]>[] = [
  { label: t.activity.tradeDate, kind: "lead", cell: (row) => date(row.trade_date) },
  {
    label: words.lines.realized_pnl,
    numeric: true,
    cell: (row) => (row.currency ? [<Signed value={row.pnl} />, ` ${row.currency}`] : words.earlierRates),
  },
  { label: words.rate, numeric: true, cell: (row) => number(row.rate) },
  { label: words.paid, kind: "aside", numeric: true, cell: (row) => <strong>{vnd(row.amount)}</strong> },
];

/** The trades, and the rates by which their P&L adds up to the statement's. */
export function Trades({ statement: { trades, conversions } }: { statement: Statement }) {
  if (!trades.length) return null;
  return (
    <div class="across">
      <Panel title={t.activity.fills}>
        <Table label={t.activity.fills} columns={TRADES} rows={trades} keyOf={(row) => row.id} />
      </Panel>
      {!!conversions.length && (
        <Panel title={words.conversions}>
          <Table
            label={words.conversions}
            columns={CONVERSIONS}
            rows={conversions}
            keyOf={(row) => `${row.trade_date} ${row.currency}`}
          />
        </Panel>
      )}
    </div>
  );
}
