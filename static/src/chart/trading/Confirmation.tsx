// The proposal, under the chart. It is no dialog, so its lines can still be dragged.

import { useEffect, useRef, useState } from "preact/hooks";

import { EXIT_LABELS, EXITS } from "../../activity/exits";
import { explain } from "../../api/client";
import type { Once } from "../../api/once";
import { priceText, quoteOf } from "../../state/market";
import { t, vnd } from "../../text";
import { placing } from "../../ticket/placing";
import { usePreview } from "../../ticket/Preview";
import { bestPrice } from "../../ticket/typed";
import { Icon } from "../../ui/Icon";
import { Outcome } from "../../ui/Outcome";
import { SendOnce } from "../../ui/SendOnce";
import { useKey } from "../keys";
import { nudge, startingPrice } from "./dragging";
import { type Mark, marksOf } from "./marks";
import { nameOf } from "./naming";
import {
  heldIn,
  isDragging,
  isThroughMarket,
  type Placing,
  type Proposal,
  proposal,
  signOf,
} from "./proposal";
import { RiskWarning } from "./RiskWarning";
import { changesOf, changing, refused, send, termsOf } from "./sending";
import { Stake } from "./Stake";
import { words } from "./text";

/** The second half of a double click must not confirm what the first half proposed. */
const ARMING_MS = 400;

function PriceRow({ contract, mark }: { contract: string; mark: Mark }) {
  const nudger = (direction: 1 | -1) =>
    mark.movedTo && (
      <button
        type="button"
        class="icon-button"
        aria-label={(direction > 0 ? t.typed.raise : t.typed.lower)(mark.title)}
        onClick={() => nudge(contract, mark, direction)}
      >
        <Icon name={direction > 0 ? "plus" : "minus"} />
      </button>
    );
  return (
    <p class="proposed-price" data-kind={mark.kind}>
      {nudger(-1)}
      <strong>{priceText(contract, mark.price)}</strong>
      {nudger(1)}
      <span class="stake">{mark.trade && <Stake contract={contract} trade={mark.trade} />}</span>
    </p>
  );
}

function Terms({ asked }: { asked: Placing }) {
  const { contract, side, type } = asked;
  const terms = termsOf(asked);
  const { anchor, value, problem } = usePreview(isDragging.value ? null : terms);
  const from = asked.price ?? bestPrice(contract, side);
  const opens = (heldIn(contract)?.quantity ?? 0) * signOf(side) >= 0;
  const tick = (label: string, name: keyof Placing, on: () => unknown = () => true) => (
    <label class="tick">
      <input
        type="checkbox"
        checked={!!asked[name]}
        onChange={() => (proposal.value = { ...asked, [name]: asked[name] ? undefined : on() })}
      />
      {label}
    </label>
  );
  // The note stays while a line is dragged, or the chart would change its size under the pointer.
  const warning = useRef("");
  if (value || problem)
    warning.current = problem ? explain(problem) : value!.warnings.map((w) => w.detail).join(" ");
  const note = terms ? warning.current : t.typed.lots;
  return (
    <>
      <div class="proposed-terms">
        {from !== null &&
          EXITS.map(
            (exit) =>
              (opens || asked[exit]) &&
              tick(EXIT_LABELS[exit], exit, () => startingPrice(contract, side, exit, from)),
          )}
        {type !== "market" && tick("GTC", "lasts")}
        {(asked.queue || quoteOf(contract).value?.phase === "closed") && tick(t.ticket.queue, "queue")}
        <dl ref={anchor}>
          <dt>{words.fee}</dt> <dd>{vnd(value?.fee)}</dd>
        </dl>
      </div>
      {opens && <RiskWarning asked={asked} />}
      {note && refused.value?.asked !== asked && (
        <p class="note warn" role="status">
          {note}
        </p>
      )}
    </>
  );
}

function Card({ asked }: { asked: Proposal }) {
  const { contract } = asked;
  const element = useRef<HTMLFormElement>(null);
  const [isArmed, setArmed] = useState(false);
  useEffect(() => {
    // Keys that are moving a line go on doing so.
    if (!document.activeElement?.closest(".marks")) element.current!.focus();
    const timer = setTimeout(() => setArmed(true), ARMING_MS);
    return () => clearTimeout(timer);
  }, []);
  const giveUp = () => (proposal.value = null);
  useKey("Escape", giveUp);

  const terms = asked.act === "place" && termsOf(asked);
  const [once, body] =
    asked.act === "place" ? [placing, terms ? [terms] : null] : [changing, changesOf(asked)];
  const sending = once as Once<object, unknown>;
  const problem = refused.value?.asked === asked && !sending.isInDoubt(body) ? refused.value.problem : null;
  const look = asked.act === "place" ? asked.side : "primary";
  return (
    <form
      ref={element}
      class="confirmation"
      tabIndex={-1}
      aria-label={words.confirm}
      onSubmit={(event) => (event.preventDefault(), void send(asked))}
    >
      {marksOf(contract).map(
        (mark) => mark.isProposed && <PriceRow key={mark.key} {...{ contract, mark }} />,
      )}
      {asked.act === "place" && <Terms asked={asked} />}
      <Outcome of={problem} />
      {!isDragging.value && isThroughMarket(asked) && <p class="note warn">{words.fillsAtOnce}</p>}
      <fieldset disabled={!isArmed}>
        <button type="button" class="button" onClick={giveUp}>
          {words.giveUp}
        </button>
        <SendOnce once={sending} body={body} look={look} label={nameOf(asked)} />
      </fieldset>
    </form>
  );
}

export function Confirmation() {
  // It neither comes nor goes during a drag, which would change the chart's size under the pointer.
  const wasShown = useRef(false);
  const asked = proposal.value;
  wasShown.current = !!asked && (wasShown.current || !isDragging.value);
  return asked && wasShown.current ? <Card key={asked.act} asked={asked} /> : null;
}
