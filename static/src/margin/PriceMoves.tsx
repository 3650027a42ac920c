// A slider that shows the account if prices move. The server works out every step, so dragging asks nothing.

import { computed } from "@preact/signals";
import { useState } from "preact/hooks";

import type { Page } from "../api/types";
import { sign } from "../numbers/decimal";
import { LevelTag, zoneOf } from "../shell/MarginGauge";
import { account, positions } from "../state/account";
import { priceText } from "../state/market";
import { percent, signed, t, vnd } from "../text";
import { Fact } from "../ui/Fact";
import { LoadFailed } from "../ui/FeedEnd";
import { Field } from "../ui/Field";
import { Panel } from "../ui/Panel";
import { Signed } from "../ui/Signed";
import { words } from "./text";
import type { Move } from "./types";
import { useFresh } from "./useFresh";

const heldCodes = computed(() => positions.value.map(({ contract }) => contract).join(" "));
const moveText = (move: Move) => `${signed(move.percent, 1)}%`;

function Slider({ moves }: { moves: Move[] }) {
  const [chosen, choose] = useState<number | null>(null);
  const index = chosen ?? moves.findIndex((each) => !sign(each.percent));
  const move = moves[index]!;
  const { levels } = account.peek()!;
  const { equity, available, shortfall, margin_ratio: ratio } = move.account;
  const zones = moves.map(
    (each, at) =>
      `var(--zone-${zoneOf({ ...each.account, levels })}) 0 ${(100 * (at + 0.5)) / (moves.length - 1)}%`,
  );
  return (
    <>
      <div class="move">
        <p class="way-figure">{moveText(move)}</p>
        <input
          type="range"
          style={{ "--zones": `linear-gradient(to right, ${zones.join()})` }}
          max={moves.length - 1}
          value={index}
          aria-label={words.move}
          aria-valuetext={`${moveText(move)}, ${t.account.ratio} ${percent(ratio)}`}
          onInput={(event) => choose(event.currentTarget.valueAsNumber)}
        />
        <p class="move-scale muted" aria-hidden="true">
          <span>{moveText(moves[0]!)}</span>
          <span>{words.now}</span>
          <span>{moveText(moves.at(-1)!)}</span>
        </p>
      </div>
      <div class="move-figures">
        <dl class="facts ruled">
          <Fact label={t.account.ratio}>
            <strong>{percent(ratio)}</strong> <LevelTag account={{ ...move.account, levels }} />
          </Fact>
          <Fact label={`${words.change} (₫)`}>
            <Signed value={move.equity_change} />
          </Fact>
          <Fact label={t.account.equity}>{vnd(equity)}</Fact>
          {sign(shortfall) > 0 ? (
            <Fact label={words.toPay}>
              <strong class="down">{vnd(shortfall)}</strong>
            </Fact>
          ) : (
            <Fact label={t.account.available}>{vnd(available)}</Fact>
          )}
        </dl>
        <dl class="facts ruled">
          {move.prices.map(({ contract, price }) => (
            <Fact label={words.priceOf(contract)}>{priceText(contract, price)}</Fact>
          ))}
        </dl>
      </div>
    </>
  );
}

export function PriceMoves() {
  const codes = heldCodes.value.split(" ");
  const queries = {
    ...(codes.length > 1 && { "by_side=true": words.bySide, "by_side=false": words.together }),
    ...Object.fromEntries(codes.map((code) => [`contract=${code}`, words.only(code)])),
  };
  const [picked, pick] = useState("");
  const query = picked in queries ? picked : Object.keys(queries)[0]!;
  const { value, problem, retry } = useFresh<Page<Move>>(`account/price-moves?${query}`);
  const absence = problem ? <LoadFailed retry={retry} /> : <p class="empty">{t.common.loading}</p>;
  return (
    <Panel title={words.ifPricesMove}>
      <div class="form panel-body">
        {codes.length > 1 && (
          <Field label={words.which}>
            {(control) => (
              <select
                {...control}
                class="input"
                value={query}
                onChange={(event) => pick(event.currentTarget.value)}
              >
                {Object.entries(queries).map(([each, name]) => (
                  <option value={each}>{name}</option>
                ))}
              </select>
            )}
          </Field>
        )}
        {value ? <Slider moves={value.results} /> : absence}
        <p class="hint">{words.moveAdvice}</p>
      </div>
    </Panel>
  );
}
