import { useState } from "preact/hooks";

import { call, explain } from "../api/client";
import type { Alert, Page } from "../api/types";
import { priced, priceText, productOf, products, selected } from "../state/market";
import { notices } from "../state/notices";
import { toast } from "../state/toasts";
import { moment, t } from "../text";
import { marketOf } from "../ticket/typed";
import { LoadFailed } from "../ui/FeedEnd";
import { Field } from "../ui/Field";
import { Panel } from "../ui/Panel";
import { type Column, Table } from "../ui/Table";
import { Tag } from "../ui/Tag";
import { useResource } from "../ui/useResource";
import { AlertForm, condition } from "./AlertForm";

const words = t.alerts;
const TONES = { waiting: "accent", fired: "good", expired: "plain" } as const;

const COLUMNS: Column<Alert>[] = [
  {
    label: t.common.contract,
    kind: "lead",
    cell: ({ contract }) => (
      <span class="row-lead">
        <strong>{contract}</strong> <span class="muted">{productOf(contract)?.name}</span>
      </span>
    ),
  },
  { label: words.when, cell: condition },
  {
    label: t.activity.price,
    numeric: true,
    cell: (row) => priceText(row.contract, row.fired_price ?? marketOf(row.contract)),
  },
  { label: t.common.time, cell: (row) => moment(row.fired_at ?? row.time) },
  {
    label: t.common.status,
    kind: "aside",
    cell: ({ status }) => <Tag tone={TONES[status]}>{words.statuses[status]}</Tag>,
  },
];

function NewAlert({ onSet }: { onSet(): void }) {
  const [picked, pick] = useState<string | null>(null);
  const contract = picked ?? selected.value;
  if (!contract) return <p class="empty">{t.common.loading}</p>;
  return (
    <>
      <div class="panel-body above-form">
        <Field label={t.common.contract}>
          {(control) => (
            <select
              {...control}
              class="input"
              value={contract}
              onChange={(event) => pick(event.currentTarget.value)}
            >
              {products.value.flatMap(({ name, contracts }) =>
                contracts
                  .filter((code) => priced.value.has(code) || code === contract)
                  .map((code) => (
                    <option key={code} value={code}>
                      {name} · {code}
                    </option>
                  )),
              )}
            </select>
          )}
        </Field>
      </div>
      <AlertForm key={contract} contract={contract} onSet={onSet} />
    </>
  );
}

export function AlertsPage() {
  // An alert that fires is told of by a notice.
  const { value, problem, retry } = useResource<Page<Alert>>("alerts", notices.items.value[0]?.id);

  async function remove({ id }: Alert) {
    const { problem } = await call("DELETE", `alerts/${id}`);
    if (problem && problem.status !== 404) toast({ tone: "bad", title: words.title, text: explain(problem) });
    retry();
  }

  const actions: Column<Alert> = {
    label: t.common.actions,
    kind: "actions",
    cell: (row) => (
      <button
        class="button small"
        aria-label={`${words.remove} ${row.contract} ${condition(row)}`}
        onClick={() => remove(row)}
      >
        {words.remove}
      </button>
    ),
  };
  return (
    <div class="sheet wide with-side">
      <Panel title={words.add}>
        <NewAlert onSet={retry} />
      </Panel>
      <Panel title={words.title}>
        <div class="scroll">
          <Table
            label={words.title}
            columns={[...COLUMNS, actions]}
            rows={value?.results ?? []}
            keyOf={(row) => row.id}
          />
        </div>
        {problem && <LoadFailed retry={retry} />}
        {value?.results.length === 0 && <p class="empty">{words.nothing}</p>}
      </Panel>
    </div>
  );
}
