// Keys for the desk. None sends anything to the exchange: each fills in the ticket, or opens a question.

import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";

import { CancelAllDialog } from "../activity/CancelAll";
import { CloseDialog } from "../activity/CloseDialog";
import { alerting } from "../alerts/AlertForm";
import type { Side } from "../api/types";
import { type Interval, interval, INTERVALS } from "../chart/intervals";
import { folded, type Pane, setFolded } from "../desk/layout";
import { openOrders, positions } from "../state/account";
import { selected } from "../state/market";
import { isTrading, route, showTicket } from "../state/route";
import { stored } from "../state/stored";
import { toggleWatch } from "../state/watchlist";
import { t } from "../text";
import { draft, setType } from "../ticket/draft";
import { Dialog } from "../ui/Dialog";
import { Icon } from "../ui/Icon";

const asking = signal<"help" | "close" | "cancel" | null>(null);
const switchedOff = stored("no-shortcuts");

const inHand = () => positions.value.find(({ contract }) => contract === selected.value);

function start(side: Side): void {
  draft.side.value = side;
  showTicket();
}

function typeIn(pane: Pane, field: string): void {
  const select = () => document.querySelector<HTMLInputElement>(`.${pane} ${field}`)?.select();
  if (!folded.value.includes(pane)) return select();
  setFolded(pane, false);
  requestAnimationFrame(select);
}

interface Shortcut {
  keys: string;
  name: keyof typeof t.shortcuts.acts;
  act(key: string): unknown;
}

const SHORTCUTS: Shortcut[] = [
  { keys: "/", name: "search", act: () => typeIn("board", ".search input") },
  { keys: "b", name: "buy", act: () => start("buy") },
  { keys: "s", name: "sell", act: () => start("sell") },
  { keys: "m", name: "market", act: () => setType("market") },
  { keys: "l", name: "limit", act: () => setType("limit") },
  {
    keys: "q",
    name: "lots",
    act: () => typeIn("ticket", ".stepper input"),
  },
  { keys: "x", name: "close", act: () => inHand()?.on_screen && (asking.value = "close") },
  { keys: "c", name: "cancel", act: () => openOrders.value.length && (asking.value = "cancel") },
  { keys: "w", name: "watch", act: () => selected.value && toggleWatch(selected.value) },
  { keys: "a", name: "alert", act: () => (alerting.value = !!selected.value) },
  {
    keys: "123456789",
    name: "interval",
    act: (key) => (interval.value = Object.keys(INTERVALS)[+key - 1] as Interval),
  },
  { keys: "?", name: "help", act: () => (asking.value = "help") },
];

function onKeyDown(event: KeyboardEvent): void {
  const isTyping = (event.target as Element).matches(
    "select, textarea, input:not([type=radio], [type=checkbox])",
  );
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
  if (switchedOff.value || document.querySelector("dialog[open]")) return;
  const key = event.key.toLowerCase();
  const shortcut = SHORTCUTS.find(({ keys }) => [...keys].includes(key));
  if (!shortcut || !(isTrading(route.value) || shortcut.name === "help")) return;
  event.preventDefault();
  shortcut.act(key);
}

function Help({ onClose }: { onClose(): void }) {
  return (
    <Dialog title={t.shortcuts.title} onClose={onClose}>
      <div class="form panel-body">
        <dl class="shortcuts">
          {SHORTCUTS.map(({ keys, name }) => (
            <div>
              <dt>
                <kbd>{keys.length > 1 ? `${keys[0]}–${keys.at(-1)}` : keys.toUpperCase()}</kbd>
              </dt>
              <dd>{t.shortcuts.acts[name]}</dd>
            </div>
          ))}
        </dl>
        <p class="hint">{t.shortcuts.advice}</p>
        <label class="tick">
          <input
            type="checkbox"
            checked={!switchedOff.value}
            onChange={() => (switchedOff.value = switchedOff.value ? "" : "yes")}
          />
          {t.shortcuts.use}
        </label>
      </div>
    </Dialog>
  );
}

export function ShortcutsButton() {
  const { title } = t.shortcuts;
  return (
    <button
      class="icon-button desk-only"
      aria-label={title}
      title={title}
      onClick={() => (asking.value = "help")}
    >
      <Icon name="keyboard" />
    </button>
  );
}

export function Shortcuts() {
  useEffect(() => {
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
  const shown = asking.value;
  // A dialog's close event can come after the key that opens the next.
  const close = () => asking.value === shown && (asking.value = null);
  const position = asking.value === "close" && inHand();
  // The question goes when the position does, and must not come back with another.
  useEffect(() => void (position === undefined && close()), [position]);
  if (position) return <CloseDialog contract={position.contract} positions={[position]} onClose={close} />;
  if (asking.value === "cancel") return <CancelAllDialog onClose={close} />;
  return asking.value === "help" ? <Help onClose={close} /> : null;
}
