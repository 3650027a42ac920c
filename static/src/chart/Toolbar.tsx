import { effect, type Signal } from "@preact/signals";
import { useState } from "preact/hooks";

import { alerting } from "../alerts/AlertForm";
import { Star } from "../board/Star";
import { Countdown } from "../shell/CallBanner";
import { TONES, zoneOf } from "../shell/MarginGauge";
import { account } from "../state/account";
import { connection } from "../state/link";
import { percent, t } from "../text";
import { Choice } from "../ui/Choice";
import { Dialog } from "../ui/Dialog";
import { Icon } from "../ui/Icon";
import { Tag } from "../ui/Tag";
import { fullScreen } from "./ChartPanel";
import { IconButton } from "./IconButton";
import { IndicatorsDialog } from "./indicators/IndicatorsDialog";
import { interval, INTERVALS } from "./intervals";
import {
  continuous,
  oneClick,
  showsDrawingTools,
  showsFills,
  showsLadder,
  showsOrders,
  style,
} from "./settings";
import { words } from "./text";

// The panel covers the page by its styles alone, which is all that an iPhone allows. Where the browser can hide
// its own bars too, the whole page goes full screen, so that dialogs and toasts still show.
effect(() => {
  if (fullScreen.value) document.documentElement.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) void document.exitFullscreen();
});
document.addEventListener("fullscreenchange", () => document.fullscreenElement || (fullScreen.value = false));
addEventListener("hashchange", () => (fullScreen.value = false));

const flip = (choice: Signal<boolean>) => () => (choice.value = !choice.value);

function OptionsDialog({ onClose }: { onClose(): void }) {
  const tick = (choice: Signal<boolean>, label: string) => (
    <label class="tick">
      <input type="checkbox" checked={choice.value} onChange={flip(choice)} />
      {label}
    </label>
  );
  return (
    <Dialog title={words.options} onClose={onClose}>
      <div class="form panel-body">
        <Choice
          label={words.style}
          look="segments"
          options={words.styles}
          value={style.value}
          onChange={(key) => (style.value = key)}
        />
        {tick(showsOrders, words.showOrders)}
        {tick(showsFills, words.showFills)}
        {tick(continuous, words.joinMonths)}
        <p class="hint">{words.continuousAdvice}</p>
        <p class="hint">
          {words.credit} KLineChart © lihu; Lightweight Charts™ ©{" "}
          <a href="https://www.tradingview.com/" target="_blank" rel="noreferrer">
            TradingView, Inc.
          </a>
        </p>
      </div>
    </Dialog>
  );
}

function OneClickDialog({ onClose }: { onClose(): void }) {
  return (
    <Dialog title={words.oneClick} onClose={onClose}>
      <div class="form panel-body">
        <p>{words.oneClickAdvice}</p>
        <button class="button send primary" onClick={() => ((oneClick.value = true), onClose())}>
          {words.oneClickOn}
        </button>
      </div>
    </Dialog>
  );
}

/** Full screen hides the account's figures and the banners, so it shows the two that cannot wait. */
function Standing() {
  const held = account.value;
  if (connection.value !== "live") return <Tag tone="bad">{words.offline}</Tag>;
  if (!held?.margin_ratio) return null;
  return (
    <a class="standing" href="#margin">
      <Tag tone={TONES[zoneOf(held)]}>
        {words.ratio(percent(held.margin_ratio))} {held.margin_call && <Countdown account={held} />}
      </Tag>
    </a>
  );
}

const DIALOGS = { indicators: IndicatorsDialog, options: OptionsDialog, oneClick: OneClickDialog };

export function Toolbar({ contract }: { contract: string }) {
  const [open, setOpen] = useState<keyof typeof DIALOGS | null>(null);
  const Open = open && DIALOGS[open];
  const isFull = fullScreen.value;
  return (
    <>
      <div class="chart-actions">
        {isFull && <Standing />}
        <Star contract={contract} />
        <button
          class="icon-button add-alert"
          aria-label={t.alerts.add}
          title={t.alerts.add}
          onClick={() => (alerting.value = true)}
        >
          <Icon name="alerts" />
        </button>
        <IconButton
          icon="oneClick"
          label={words.oneClick}
          pressed={oneClick.value}
          onClick={() => (oneClick.value ? (oneClick.value = false) : setOpen("oneClick"))}
        />
        <IconButton icon="options" label={words.options} onClick={() => setOpen("options")} />
        <IconButton
          icon={isFull ? "leave" : "full"}
          label={isFull ? words.leaveFullScreen : words.fullScreen}
          onClick={flip(fullScreen)}
        />
      </div>
      <div class="chart-tools">
        <Choice
          label={words.interval}
          look="chips"
          options={INTERVALS}
          value={interval.value}
          onChange={(key) => (interval.value = key)}
        />
        <IconButton icon="indicators" label={words.indicators} onClick={() => setOpen("indicators")} />
        <IconButton
          icon="draw"
          label={words.draw}
          pressed={showsDrawingTools.value}
          onClick={flip(showsDrawingTools)}
        />
        <IconButton
          icon="ladder"
          label={words.ladder}
          pressed={showsLadder.value}
          onClick={flip(showsLadder)}
        />
      </div>
      {Open && <Open onClose={() => setOpen((now) => (now === open ? null : now))} />}
    </>
  );
}
