import { t } from "../text";
import { Icon } from "../ui/Icon";
import { type Pane, setFolded } from "./layout";

export const TITLES = { board: t.board.title, ticket: t.ticket.title, activity: t.activity.title };

/** The control that was pressed leaves the view, so the focus goes to the one that undoes the act. */
export function toggleFold(pane: Pane, fold: boolean): void {
  setFolded(pane, fold);
  const next = `.${fold ? "rail" : "fold"}[data-pane=${pane}]`;
  requestAnimationFrame(() => document.querySelector<HTMLElement>(next)?.focus());
}

export function FoldButton({ pane }: { pane: Pane }) {
  const label = t.desk.fold(TITLES[pane]);
  return (
    <button
      class="icon-button fold desk-only"
      data-pane={pane}
      aria-label={label}
      title={label}
      onClick={() => toggleFold(pane, true)}
    >
      <Icon name="fold" />
    </button>
  );
}

/** What stands in place of a folded panel. */
export function Rail({ pane }: { pane: Pane }) {
  return (
    <button
      class="rail desk-only"
      data-pane={pane}
      aria-label={t.desk.unfold(TITLES[pane])}
      onClick={() => toggleFold(pane, false)}
    >
      <Icon name="fold" />
      {TITLES[pane]}
    </button>
  );
}
