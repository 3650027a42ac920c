import { useState } from "preact/hooks";

import { call, explain } from "../api/client";
import type { Order } from "../api/types";
import { isOpen } from "../state/account";
import { priceText } from "../state/market";
import { catchUp } from "../state/sync";
import { toast } from "../state/toasts";
import { count, date, moment, t } from "../text";
import { describe } from "../text/orders";
import { type Column, Table } from "../ui/Table";
import { Tag, type Tone } from "../ui/Tag";
import { AmendDialog } from "./AmendDialog";
import { EXIT_LABELS, exitKind } from "./exits";
import { Lead } from "./Lead";
import { OrderLife } from "./records";

const TONES: Record<Order["status"], Tone> = {
  pending: "accent",
  working: "accent",
  waiting: "warn",
  unknown: "warn",
  filled: "good",
  cancelled: "plain",
  expired: "plain",
  rejected: "bad",
  denied: "bad",
};

function Status({
  order: { status, pending_change: change, waits_for: waitsFor, origin, reason },
}: {
  order: Order;
}) {
  return (
    <>
      {change ? (
        <Tag tone="warn">{t.order.changes[change]}</Tag>
      ) : (
        <Tag tone={TONES[status]}>{waitsFor ? t.order.waitsFor[waitsFor] : t.order.statuses[status]}</Tag>
      )}{" "}
      {origin !== "customer" && <Tag tone="warn">{t.order.origins[origin]}</Tag>}
      {reason && <p class="reason">{reason}</p>}
    </>
  );
}

function Prices({ order }: { order: Order }) {
  const words = t.order;
  const say = (price: Order["limit_price"], as = (text: string) => text) =>
    price && as(priceText(order.contract, price));
  const own = [say(order.limit_price), say(order.stop_price, words.stopAt)];
  const linked = [
    say(order.trail, words.trailsBy),
    say(order.take_profit, (price) => `${words.takeProfit} ${price}`),
    say(order.stop_loss, (price) => `${words.stopLoss} ${price}`),
    order.exit_of ? words.exitOf(order.exit_of) : order.partner && `OCO #${order.partner}`,
  ].filter(Boolean);
  return (
    <>
      {own.filter(Boolean).join(" · ") || words.types.market}
      {linked.length > 0 && <small class="muted second-line">{linked.join(" · ")}</small>}
    </>
  );
}

function Id({ order }: { order: Order }) {
  const [shown, show] = useState(false);
  return (
    <>
      <button class="muted" aria-label={t.activity.life(order.id)} onClick={() => show(true)}>
        #{order.id}
      </button>
      {shown && <OrderLife order={order} onClose={() => show(false)} />}
    </>
  );
}

function ExitTag({ order }: { order: Order }) {
  const kind = exitKind(order);
  return kind ? <Tag>{EXIT_LABELS[kind]}</Tag> : null;
}

const COLUMNS: Column<Order>[] = [
  {
    label: t.activity.order,
    kind: "lead",
    cell: (row) => (
      <Lead contract={row.contract} side={row.side}>
        <Id order={row} />
        <ExitTag order={row} />
      </Lead>
    ),
  },
  {
    label: t.order.type,
    cell: ({ type, time_in_force: duration, expire_date: day }) => (
      <>
        {t.order.types[type]}{" "}
        <span class="muted">
          {duration.toUpperCase()} {day && date(day)}
        </span>
      </>
    ),
  },
  { label: t.activity.price, numeric: true, cell: (row) => <Prices order={row} /> },
  {
    label: t.activity.filled,
    numeric: true,
    cell: (row) => `${count(row.filled_quantity)}/${count(row.quantity)}`,
  },
  {
    label: t.position.average,
    minor: true,
    numeric: true,
    cell: (row) => row.average_price && priceText(row.contract, row.average_price),
  },
  { label: t.common.status, kind: "aside", cell: (row) => <Status order={row} /> },
  { label: t.common.time, minor: true, cell: (row) => <span class="muted">{moment(row.time)}</span> },
];

async function cancel(order: Order) {
  const { problem } = await call("DELETE", `orders/${order.id}`);
  if (problem)
    toast({ tone: "bad", title: `${t.activity.cancel}: ${describe(order)}`, text: explain(problem) });
  void catchUp();
}

const canChange = (order: Order) => isOpen(order) && order.pending_change !== "cancel";

export function Orders({ label, rows }: { label: string; rows: readonly Order[] }) {
  const [amendingId, amend] = useState<number | null>(null);
  const amending = rows.find((row) => row.id === amendingId && canChange(row));
  const actions: Column<Order> = {
    label: t.common.actions,
    kind: "actions",
    cell: (row) =>
      canChange(row) && (
        <span class="button-row">
          {row.type !== "market" && (
            <button
              class="button small"
              aria-label={`${t.activity.amend} #${row.id}`}
              onClick={() => amend(row.id)}
            >
              {t.activity.amend}
            </button>
          )}
          {/* The next order slides under the pointer, so a double click's second half is dropped. */}
          <button
            class="button small"
            aria-label={`${t.activity.cancel} #${row.id}`}
            onClick={(event) => event.detail > 1 || cancel(row)}
          >
            {t.activity.cancel}
          </button>
        </span>
      ),
  };
  return (
    <>
      <Table label={label} columns={[...COLUMNS, actions]} rows={rows} keyOf={(row) => row.id} />
      {amending && <AmendDialog order={amending} onClose={() => amend(null)} />}
    </>
  );
}
