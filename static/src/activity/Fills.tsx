import { useState } from "preact/hooks";

import type { Fill } from "../api/types";
import { fills } from "../state/account";
import { priceText } from "../state/market";
import { count, date, moment, t, vnd } from "../text";
import { type Column, Table } from "../ui/Table";
import { Tag } from "../ui/Tag";
import { Lead } from "./Lead";
import { ConfirmationDialog } from "./records";

const FILL_COLUMNS: Column<Fill>[] = [
  {
    label: t.activity.order,
    kind: "lead",
    cell: (row) => (
      <Lead contract={row.contract} side={row.side}>
        <span class="muted">#{row.order}</span>
        {row.kind !== "trade" && <Tag tone="warn">{t.activity.fillKinds[row.kind]}</Tag>}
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
  { label: t.ticket.fee, numeric: true, cell: (row) => vnd(row.fee) },
  { label: t.activity.tradeDate, minor: true, numeric: true, cell: (row) => date(row.trade_date) },
  { label: t.common.time, numeric: true, cell: (row) => <span class="muted">{moment(row.time, true)}</span> },
];

export function Fills() {
  const [shownId, show] = useState<number | null>(null);
  const actions: Column<Fill> = {
    label: t.common.actions,
    kind: "actions",
    cell: (row) => (
      <button class="button small" onClick={() => show(row.id)}>
        {t.confirmation.open}
      </button>
    ),
  };
  return (
    <>
      <Table
        label={t.activity.fills}
        columns={[...FILL_COLUMNS, actions]}
        rows={fills.items.value}
        keyOf={(row) => row.id}
      />
      {shownId !== null && <ConfirmationDialog id={shownId} onClose={() => show(null)} />}
    </>
  );
}
