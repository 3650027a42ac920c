import type { ComponentChildren } from "preact";

export interface Column<Row> {
  label: string;
  /** On a phone a row becomes a card: "lead" and "aside" head it, and "actions" end it. */
  kind?: "lead" | "aside" | "actions";
  numeric?: boolean;
  /** Left out on a narrow desk. */
  minor?: boolean;
  cell(row: Row): ComponentChildren;
}

interface Props<Row> {
  label: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  keyOf(row: Row): string | number;
}

export function Table<Row>({ label, columns, rows, keyOf }: Props<Row>) {
  if (!rows.length) return null;
  const classOf = ({ kind, numeric, minor }: Column<Row>) =>
    `${kind ?? "detail"} ${numeric ? "numeric" : ""} ${minor ? "minor" : ""}`;
  return (
    <table class="table cards" aria-label={label}>
      <thead>
        <tr>
          {columns.map((column) => (
            <th scope="col" class={classOf(column)}>
              <span class={column.kind === "actions" ? "visually-hidden" : ""}>{column.label}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf(row)}>
            {columns.map((column) => (
              <td class={classOf(column)} data-label={column.label}>
                {column.cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
