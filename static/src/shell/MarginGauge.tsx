import type { Account } from "../api/types";
import { compare, type Decimal } from "../numbers/decimal";
import { number, percent, t } from "../text";
import { Tag } from "../ui/Tag";

export const TONES = { ok: "good", warning: "warn", call: "bad", cancel: "bad", liquidate: "bad" } as const;

export function ladderText({ call, cancel, liquidate }: Account["levels"]): string {
  return t.account.ladder(percent(call, 0), percent(cancel, 0), percent(liquidate, 0));
}

type Standing = Pick<Account, "margin_ratio" | "margin_level" | "levels">;

/** The margin level, but "warning" where an account that has no call is warned. */
export function zoneOf({ margin_ratio: ratio, margin_level: level, levels }: Standing): keyof typeof TONES {
  return level === "ok" && ratio !== null && compare(ratio, levels.warning) < 0 ? "warning" : level;
}

export function LevelTag({ account }: { account: Standing }) {
  const zone = zoneOf(account);
  if (account.margin_ratio === null && zone === "ok") return <Tag>{t.account.noPositions}</Tag>;
  return <Tag tone={TONES[zone]}>{t.account.levels[zone]}</Tag>;
}

export function MarginGauge({ account }: { account: Account }) {
  const { margin_ratio: ratio, levels } = account;
  // Floats here place pixels, and nothing else. The scale ends at twice the call level.
  const along = (value: Decimal) =>
    `${Math.min(Math.max((50 * Number(value)) / Number(levels.call), 0), 100)}%`;
  const zones = {
    "--liquidate": along(levels.liquidate),
    "--cancel": along(levels.cancel),
    "--call": along(levels.call),
    "--warning": along(levels.warning),
  };
  return (
    <div class="gauge" title={ladderText(levels)}>
      <p class="gauge-reading">
        <a class="gauge-label" href="#margin">
          {t.account.ratio}
        </a>
        {ratio !== null && <strong>{percent(ratio)}</strong>}
        <LevelTag account={account} />
      </p>
      <div
        class={ratio === null ? "gauge-scale idle" : "gauge-scale"}
        style={zones}
        role="img"
        aria-label={ladderText(levels)}
      >
        {[levels.liquidate, levels.cancel, levels.call].map((mark) => (
          <span class="gauge-mark" style={{ left: along(mark) }}>
            {number(mark)}
          </span>
        ))}
        {ratio !== null && <span class="gauge-needle" style={{ left: along(ratio) }} />}
      </div>
    </div>
  );
}
