import { useState } from "preact/hooks";

import type { Position } from "../api/types";
import { positions } from "../state/account";
import { businessTime } from "../state/link";
import { priceText, productOf } from "../state/market";
import { count, t } from "../text";
import { Icon } from "../ui/Icon";
import { lazy } from "../ui/lazy";
import { Signed } from "../ui/Signed";
import { type Column, Table } from "../ui/Table";
import { Tag } from "../ui/Tag";
import { CloseDialog } from "./CloseDialog";
import { ExitPrices } from "./exits";
import { ExitsDialog } from "./ExitsDialog";
import { Lead } from "./Lead";

const PositionDialog = lazy(async () => (await import("../position/PositionDialog")).PositionDialog);

const WEEK_MS = 7 * 86_400_000;

const COLUMNS: Column<Position>[] = [
  {
    label: t.common.contract,
    kind: "lead",
    cell: ({ contract, quantity, stale, close_out: closeOut, delivery_quantity: delivering }) => (
      <Lead
        contract={contract}
        side={quantity > 0 ? "buy" : "sell"}
        sideName={quantity > 0 ? t.activity.long : t.activity.short}
      >
        <span class="muted desk-only">{productOf(contract)?.name}</span>
        {stale && <Tag tone="warn">{t.board.stale}</Tag>}
        {delivering > 0 && <Tag tone="accent">{t.position.delivering(t.common.lots(count(delivering)))}</Tag>}
        {delivering < Math.abs(quantity) &&
          Date.parse(closeOut) - Date.parse(businessTime.value) < WEEK_MS && (
            <Tag tone="warn">{t.position.expiring}</Tag>
          )}
      </Lead>
    ),
  },
  { label: t.order.quantity, numeric: true, cell: (row) => count(Math.abs(row.quantity)) },
  {
    label: t.position.average,
    numeric: true,
    cell: (row) => priceText(row.contract, row.average_price),
  },
  { label: t.activity.mark, numeric: true, cell: (row) => priceText(row.contract, row.mark) },
  { label: t.exits.open, numeric: true, cell: (row) => <ExitPrices position={row} /> },
  {
    label: t.position.callPrice,
    minor: true,
    numeric: true,
    cell: (row) => priceText(row.contract, row.level_prices.call),
  },
  {
    label: t.position.pnl,
    kind: "aside",
    numeric: true,
    cell: (row) => (
      <strong>
        <Signed value={row.unrealized_pnl} />
      </strong>
    ),
  },
];

export function Positions() {
  const [closing, setClosing] = useState<Position | null>(null);
  const [flattening, setFlattening] = useState(false);
  const [detailed, detail] = useState<string | null>(null);
  const [protecting, protect] = useState<string | null>(null);
  const actions: Column<Position> = {
    label: t.common.actions,
    kind: "actions",
    cell: (row) => (
      <span class="button-row">
        {row.on_screen && (
          <button
            class="button small shortens"
            title={t.exits.open}
            aria-label={`${t.exits.open} ${row.contract}`}
            onClick={() => protect(row.contract)}
          >
            <Icon name="shield" />
            <span>{t.exits.open}</span>
          </button>
        )}
        <button
          class="button small shortens"
          title={t.position.details}
          aria-label={`${t.position.details} ${row.contract}`}
          onClick={() => detail(row.contract)}
        >
          <Icon name="details" />
          <span>{t.position.details}</span>
        </button>
        <button
          class="button small"
          aria-label={t.activity.closeTitle(row.contract)}
          onClick={() => (row.on_screen ? setClosing(row) : detail(row.contract))}
        >
          {t.activity.close}
        </button>
      </span>
    ),
  };
  const shown = positions.value.find(({ contract }) => contract === detailed);
  if (detailed && !shown) detail(null);
  const exposed = positions.value.find(({ contract }) => contract === protecting);
  if (protecting && !exposed) protect(null);
  // The dialog follows the position as it changes, and goes when the position does.
  const current = positions.value.find(({ contract }) => contract === closing?.contract);
  if (closing && !current) setClosing(null);
  return (
    <>
      <Table
        label={t.activity.positions}
        columns={[...COLUMNS, actions]}
        rows={positions.value}
        keyOf={(row) => row.contract}
      />
      <p class="button-row under-table">
        <button class="button small" onClick={() => setFlattening(true)}>
          {t.activity.flatten}
        </button>
      </p>
      {current && (
        <CloseDialog contract={current.contract} positions={[current]} onClose={() => setClosing(null)} />
      )}
      {shown && (
        <PositionDialog
          position={shown}
          onProtect={() => (detail(null), protect(shown.contract))}
          onClosePosition={() => (detail(null), setClosing(shown))}
          onClose={() => detail(null)}
        />
      )}
      {exposed && <ExitsDialog position={exposed} onClose={() => protect(null)} />}
      {flattening && <CloseDialog positions={positions.value} onClose={() => setFlattening(false)} />}
    </>
  );
}
