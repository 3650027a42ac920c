import type { Account } from "../api/types";
import type { Decimal } from "../numbers/decimal";
import { number, percent, t } from "../text";
import { Tag } from "../ui/Tag";

const TONES = { ok: "good", call: "warn", cancel: "bad", liquidate: "bad" } as const;

export function ladderText({ call, cancel, liquidate }: Account["levels"]): string {
  return t.account.ladder(percent(call, 0), percent(cancel, 0), percent(liquidate, 0));
}

export function MarginGauge({ account }: { account: Account }) {
  const { margin_ratio: ratio, margin_level: level, levels } = account;
  // Floats here place pixels, and nothing else. The scale ends at twice the call level.
  const along = (value: Decimal) =>
    `${Math.min(Math.max((50 * Number(value)) / Number(levels.call), 0), 100)}%`;
  const zones = {
    "--liquidate": along(levels.liquidate),
    "--cancel": along(levels.cancel),
    "--call": along(levels.call),
  };
  return (
    <div class="gauge" title={ladderText(levels)}>
      <p class="gauge-reading">
        <span class="gauge-label">{t.account.ratio}</span>
        {ratio !== null && <strong>{percent(ratio)}</strong>}
        {ratio === null && level === "ok" ? (
          <Tag>{t.account.noPositions}</Tag>
        ) : (
          <Tag tone={TONES[level]}>{t.account.levels[level]}</Tag>
        )}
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
