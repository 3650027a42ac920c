import { call, explain } from "../api/client";
import type { LedgerEntry, Withdrawal } from "../api/types";
import { ledger, withdrawals } from "../state/account";
import { catchUp } from "../state/sync";
import { toast } from "../state/toasts";
import { moment, t, vnd, word } from "../text";
import { FeedEnd } from "../ui/FeedEnd";
import { Panel } from "../ui/Panel";
import { Signed } from "../ui/Signed";
import { type Column, Table } from "../ui/Table";
import { Tag } from "../ui/Tag";
import { words } from "./text";

const TONES = { held: "accent", paid: "good", released: "plain", returned: "plain" } as const;

async function release({ id }: Withdrawal) {
  const { problem } = await call("DELETE", `withdrawals/${id}`);
  if (problem) toast({ tone: "bad", title: words.withdrawals, text: explain(problem) });
  void withdrawals.load();
  void catchUp();
}

const TIME: Column<{ time: string }> = {
  label: t.common.time,
  cell: (row) => <span class="muted">{moment(row.time)}</span>,
};

const WITHDRAWALS: Column<Withdrawal>[] = [
  TIME,
  { label: words.amount, kind: "lead", numeric: true, cell: (row) => <strong>{vnd(row.amount)}</strong> },
  {
    label: t.common.status,
    kind: "aside",
    cell: ({ status, reason }) => (
      <>
        <Tag tone={TONES[status]}>{words.statuses[status]}</Tag>
        {reason && <p class="reason">{reason}</p>}
      </>
    ),
  },
  {
    label: t.common.actions,
    kind: "actions",
    cell: (row) =>
      row.status === "held" && (
        <button
          class="button small"
          aria-label={`${t.activity.cancel} ${vnd(row.amount)}`}
          onClick={(event) => event.detail > 1 || release(row)}
        >
          {t.activity.cancel}
        </button>
      ),
  },
];

const ENTRIES: Column<LedgerEntry>[] = [
  TIME,
  { label: words.entry, kind: "lead", cell: (row) => word(words.kinds, row.kind) },
  { label: words.amount, kind: "aside", numeric: true, cell: (row) => <Signed value={row.amount} /> },
];

export function Withdrawals() {
  return (
    <Panel title={words.withdrawals}>
      <Table
        label={words.withdrawals}
        columns={WITHDRAWALS}
        rows={withdrawals.items.value}
        keyOf={(row) => row.id}
      />
      <FeedEnd feed={withdrawals} empty={words.noWithdrawals} />
    </Panel>
  );
}

export function CashHistory() {
  return (
    <Panel title={words.history}>
      <Table label={words.history} columns={ENTRIES} rows={ledger.items.value} keyOf={(row) => row.id} />
      <FeedEnd feed={ledger} empty={words.noHistory} />
      <p class="button-row under-table">
        <a class="button small" href="#statements">
          {t.nav.statements}
        </a>
      </p>
    </Panel>
  );
}
