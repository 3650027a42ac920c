import { useState } from "preact/hooks";

import { FoldButton } from "../desk/folding";
import { loadMarket, marketState, priced, productOf, products, selected } from "../state/market";
import { stored } from "../state/stored";
import { watched } from "../state/watchlist";
import { t, word } from "../text";
import { Choice } from "../ui/Choice";
import { LoadFailed } from "../ui/FeedEnd";
import { Icon } from "../ui/Icon";
import { BoardHead, BoardRow, COLUMNS } from "./BoardRow";
import { contractsFound, contractsShown } from "./rows";

const WATCHLIST = "watchlist";

/** On a desk, the board may take the chart's place to show every column. */
export const wideBoard = stored("wide-board");
const chosenGroup = stored("group");

/** The board is one stop for Tab, and the arrow keys move through it. */
function moveFocus(event: KeyboardEvent) {
  const move = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (!move) return;
  event.preventDefault();
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>("th button")];
  buttons[buttons.indexOf(event.target as HTMLElement) + move]?.focus();
}

function listed(group: string, groups: string[]) {
  if (group === WATCHLIST) return [{ title: t.board.watchlist, codes: watched.value }];
  return (group === "all" ? groups : [group]).map((key) => ({
    title: word(t.groups, key),
    codes: products.value
      .filter((product) => product.group === key)
      .flatMap((product) => contractsShown(product, priced.value)),
  }));
}

function found(search: string) {
  const [best, others] = contractsFound(products.value, search);
  return [
    { title: t.board.found, codes: best },
    { title: t.board.otherMonths(productOf(others[0] ?? "")?.name ?? ""), codes: others },
  ];
}

export function Board() {
  const [search, setSearch] = useState("");

  const groups = [...new Set(products.value.map((product) => product.group))];
  const group = [WATCHLIST, ...groups].includes(chosenGroup.value) ? chosenGroup.value : "all";
  const isWatchlist = group === WATCHLIST && !search.trim();
  const sections = (search.trim() ? found(search) : listed(group, groups)).filter(
    ({ codes }) => codes.length,
  );
  const shown = sections.flatMap(({ codes }) => codes);
  const nothing = isWatchlist ? t.board.noneWatched : t.board.nothing;
  const tabStop = shown.find((code) => code === selected.value) ?? shown[0];

  return (
    <section class="panel board" aria-label={t.board.title}>
      <header class="panel-head">
        <h2 class="desk-only">{t.board.title}</h2>
        <Choice
          label={t.board.groups}
          look="chips"
          options={
            {
              all: t.board.all,
              [WATCHLIST]: t.board.watchlist,
              ...Object.fromEntries(groups.map((key) => [key, word(t.groups, key)])),
            } as Record<string, string>
          }
          value={search.trim() ? "all" : group}
          onChange={(key) => ((chosenGroup.value = key), setSearch(""))}
        />
        <div class="search">
          <Icon name="search" />
          <input
            class="input"
            type="search"
            aria-label={t.board.search}
            placeholder={t.board.search}
            maxLength={60}
            value={search}
            onInput={(event) => setSearch(event.currentTarget.value)}
          />
        </div>
        <button
          class="icon-button desk-only"
          aria-label={t.board.widen}
          title={t.board.widen}
          aria-pressed={!!wideBoard.value}
          onClick={() => (wideBoard.value = wideBoard.value ? "" : "yes")}
        >
          <Icon name={wideBoard.value ? "narrow" : "widen"} />
        </button>
        <FoldButton pane="board" />
      </header>
      <div class="scroll">
        <table class="table" aria-label={t.board.title} onKeyDown={moveFocus}>
          <BoardHead />
          {sections.map(({ title, codes }) => (
            <tbody key={title}>
              <tr class="group">
                <th scope="rowgroup" colSpan={COLUMNS.length + 2}>
                  {title}
                </th>
              </tr>
              {codes.map((code) => (
                <BoardRow
                  key={code}
                  contract={code}
                  isSelected={code === selected.value}
                  isTabStop={code === tabStop}
                />
              ))}
            </tbody>
          ))}
        </table>
        {marketState.value === "failed" ? (
          <LoadFailed retry={() => loadMarket({ withProducts: true })} />
        ) : (
          !shown.length && <p class="empty">{marketState.value === "ready" ? nothing : t.common.loading}</p>
        )}
      </div>
    </section>
  );
}
