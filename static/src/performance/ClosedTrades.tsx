import { computed } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";

import { Lead } from "../activity/Lead";
import { subtract } from "../numbers/decimal";
import { account, fills } from "../state/account";
import { Feed } from "../state/feed";
import { priceText } from "../state/market";
import { count, moment, number, t } from "../text";
import { FeedEnd } from "../ui/FeedEnd";
import { Signed } from "../ui/Signed";
import { type Column, Table } from "../ui/Table";
import { Tag } from "../ui/Tag";
import { words } from "./text";
import type { ClosedTrade } from "./types";

const COLUMNS: Column<ClosedTrade>[] = [
  {
    label: t.common.contract,
    kind: "lead",
    cell: (row) => (
      <Lead
        contract={row.contract}
        side={row.side}
        sideName={row.side === "buy" ? t.activity.long : t.activity.short}
      >
        {row.forced && <Tag tone="warn">{words.forced}</Tag>}
      </Lead>
    ),
  },
  { label: t.order.quantity, numeric: true, cell: (row) => count(row.quantity) },
  { label: words.openPrice, numeric: true, cell: (row) => priceText(row.contract, row.open_price) },
  { label: words.closePrice, numeric: true, cell: (row) => priceText(row.contract, row.close_price) },
  { label: words.realized, numeric: true, cell: (row) => <Signed value={row.realized_pnl} /> },
  { label: words.bothFees, numeric: true, cell: (row) => number(row.fees) },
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
  {
    label: t.common.time,
    minor: true,
    numeric: true,
    cell: (row) => <span class="muted">{moment(row.closed_at)}</span>,
  },
];

/** A day close changes it, and gives the day's rows their final rate. */
const cash = computed(() => account.value && subtract(account.value.balance, account.value.unposted));

/** `period` is a query string. The list starts afresh after each fill, since a correction can change any row. */
export function ClosedTrades({ period }: { period: string }) {
  const feed = useMemo(
    () => new Feed<ClosedTrade>("closed-trades"),
    [period, fills.items.value[0]?.id, cash.value],
  );
  useEffect(() => void feed.load(`?limit=30&${period}`), [feed]);
  return (
    <>
      <Table label={words.closedTrades} columns={COLUMNS} rows={feed.items.value} keyOf={(row) => row.id} />
      <FeedEnd feed={feed} empty={words.noClosedTrades} />
    </>
  );
}

export const LatestClosedTrades = () => <ClosedTrades period="" />;
