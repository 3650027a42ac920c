import "./statements.css";

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

import { type Page, type Statement, STATEMENT_LINES } from "../api/types";
import { EquityChart } from "../chart/EquityChart";
import { businessTime } from "../state/link";
import { priceText } from "../state/market";
import { subject } from "../state/route";
import { date, moment, percent, signed, t, vnd } from "../text";
import { Fact } from "../ui/Fact";
import { LoadFailed } from "../ui/FeedEnd";
import { Panel } from "../ui/Panel";
import { type Column, Table } from "../ui/Table";
import { useResource } from "../ui/useResource";
import { words } from "./text";
import { Trades } from "./Trades";

const TOTALS = ["closing_balance", "equity"];

const HELD: Column<Statement["positions"][number]>[] = [
  { label: t.common.contract, kind: "lead", cell: (row) => <strong>{row.contract}</strong> },
  { label: t.order.quantity, kind: "aside", numeric: true, cell: (row) => signed(String(row.quantity)) },
  {
    label: words.settlementPrice,
    numeric: true,
    cell: (row) => priceText(row.contract, row.settlement_price),
  },
];

const title = (period: string) =>
  period.length > "2026-03".length ? date(period) : words.month(period.split("-").reverse().join("/"));

/** Why a restated statement changed, and the way to its other versions. No version means the current one. */
function Versions({ statement, show }: { statement: Statement; show: (version?: number) => void }) {
  const { version, replaced } = statement;
  const latest = replaced.at(-1);
  if (!latest) return null;
  const own = replaced.find((each) => each.version === version);
  const { replaced_at, reason } = own ?? latest;
  return (
    <>
      <p class="note warn" role="status">
        {(own ? words.replaced : words.restated)(moment(replaced_at), reason)}
      </p>
      <p class="button-row">
        {own && (
          <button type="button" class="button" onClick={() => show()}>
            {words.seeCurrent}
          </button>
        )}
        {replaced
          .filter((each) => each !== own)
          .map((each) => (
            <button type="button" class="button" onClick={() => show(each.version)}>
              {words.seeVersion(each.version)}
            </button>
          ))}
      </p>
    </>
  );
}

/** The API counts monthly charges among the adjustments. Here each has a line of its own. */
function Adjustments({ statement }: { statement: Statement }) {
  return (
    <>
      {statement.charges.map(({ name, month, amount }) => (
        <Fact label={`${name} · ${title(month.slice(0, "2026-03".length))}`}>{vnd(`-${amount}`)}</Fact>
      ))}
      <Fact label={words.lines.adjustments}>{vnd(statement.other_adjustments)}</Fact>
    </>
  );
}

function Issued({ period, children }: { period: string; children: ComponentChildren }) {
  const [chosen, choose] = useState<{ period: string; version?: number }>({ period });
  const query = chosen.period === period && chosen.version ? `?version=${chosen.version}` : "";
  const { value: statement, problem, retry } = useResource<Statement>(`statements/${period}${query}`);
  const absence =
    problem?.status === 404 ? <p class="empty">{words.notYet}</p> : problem && <LoadFailed retry={retry} />;
  return (
    <>
      <Panel title={`${words.title} · ${title(period)}`}>
        {statement ? (
          <div class="form panel-body">
            <Versions statement={statement} show={(version) => choose({ period, version })} />
            <dl class="facts statement">
              {STATEMENT_LINES.map((name) =>
                name === "adjustments" ? (
                  <Adjustments statement={statement} />
                ) : (
                  <Fact label={words.lines[name]}>
                    {TOTALS.includes(name) ? <strong>{vnd(statement[name])}</strong> : vnd(statement[name])}
                  </Fact>
                ),
              )}
              <Fact label={t.account.ratio}>{percent(statement.margin_ratio)}</Fact>
            </dl>
            <p class="button-row">
              {["pdf", "xlsx"].map((kind) => (
                <a class="button" href={`/api/v1/statements/${period}.${kind}${query}`} download>
                  {words.download(kind.toUpperCase())}
                </a>
              ))}
            </p>
          </div>
        ) : (
          absence
        )}
      </Panel>
      <div class="stack">
        {children}
        {!!statement?.positions.length && (
          <Panel title={t.activity.positions}>
            <Table
              label={t.activity.positions}
              columns={HELD}
              rows={statement.positions}
              keyOf={(row) => row.contract}
            />
          </Panel>
        )}
      </div>
      {statement && <Trades statement={statement} />}
    </>
  );
}

export function StatementsPage() {
  // Read again as the business hour turns, which is when a day can have closed.
  const closed = useResource<Page<{ trade_date: string }>>(
    "statements?limit=500",
    businessTime.value.slice(0, 13),
  );
  const days = closed.value?.results.map((each) => each.trade_date) ?? [];
  const periods = [...new Set(days.flatMap((day) => [day.slice(0, 7), day]))];
  const period = subject.value ?? days[0];
  return (
    <div class={period ? "sheet two" : "sheet"}>
      {closed.problem && <LoadFailed retry={closed.retry} />}
      {closed.value && !period && <p class="empty">{words.none}</p>}
      {period && (
        <>
          <div class="across">
            <select
              class="input picker"
              aria-label={words.choose}
              value={period}
              onChange={(event) => (location.hash = `statements/${event.currentTarget.value}`)}
            >
              {periods.map((each) => (
                <option value={each}>{title(each)}</option>
              ))}
            </select>
          </div>
          <Issued period={period}>{days[0] && <EquityChart version={days[0]} />}</Issued>
        </>
      )}
    </div>
  );
}
