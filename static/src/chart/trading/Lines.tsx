// The customer's lines over the prices. They are elements of the page, so keys and screen readers reach them.

import { EXIT_LABELS } from "../../activity/exits";
import type { Position } from "../../api/types";
import { priceText } from "../../state/market";
import { t } from "../../text";
import { Icon } from "../../ui/Icon";
import { type View, yOf } from "../plot/scale";
import { drag, nudge, startingPrice } from "./dragging";
import { type Mark, marksOf, missingExits, newExit } from "./marks";
import { nameOf } from "./naming";
import { heldIn, isDragging, priceOf, type Proposal, proposal } from "./proposal";
import { mustWait, offer } from "./sending";
import { Profit, Stake } from "./Stake";
import { words } from "./text";

/** In pixels, as in the style sheet. The first row is the legend's. */
const ROW = 26;
const WIDE = 560;
const NUDGES: Record<string, 1 | -1> = { ArrowUp: 1, ArrowDown: -1 };

interface Props {
  contract: string;
  mark: Mark;
  /** Of its line. Without one it lies beyond the prices in view. */
  y?: number;
}

/** Each is pressed to propose the exit, or dragged to its price. */
function NewExits({ held, y }: { held: Position; y?: number }) {
  const { contract, quantity, mark, average_price: average } = held;
  return missingExits(held).map((exit) => {
    const line = newExit(
      held,
      exit,
      startingPrice(contract, quantity > 0 ? "buy" : "sell", exit, mark ?? average),
    );
    return (
      <button
        key={exit}
        class="grip"
        data-kind={exit}
        aria-label={`+${words.codes[exit]}, ${words.add(EXIT_LABELS[exit])}`}
        title={words.addAdvice(EXIT_LABELS[exit])}
        onPointerDown={(press) => y !== undefined && drag(press, contract, line, y)}
        onClick={() => (proposal.value = line.movedTo!(line.price))}
      >
        +{words.codes[exit]}
      </button>
    );
  });
}

function Label({ contract, mark, y }: Props) {
  const { order, movedTo } = mark;
  const held = mark.kind === "position" && heldIn(contract);
  const text = (
    <>
      {mark.title} <span class="at">{priceText(contract, mark.price)}</span>
    </>
  );
  const cancel: Proposal | undefined = order && movedTo && { act: "cancel", contract, orders: [order] };
  const state = order?.pending_change
    ? t.order.changes[order.pending_change]
    : order && order.status !== "working" && t.order.statuses[order.status];

  function onKeyDown(event: KeyboardEvent) {
    if (!NUDGES[event.key]) return;
    event.preventDefault();
    nudge(contract, mark, NUDGES[event.key]!);
  }

  return (
    <>
      {movedTo ? (
        <button
          class="grip"
          title={words.moveAdvice}
          onPointerDown={(press) => y !== undefined && drag(press, contract, mark, y)}
          onClick={() => (proposal.value = movedTo(mark.price))}
          onKeyDown={onKeyDown}
        >
          {text}
        </button>
      ) : (
        <strong>{text}</strong>
      )}
      {state && <span class="muted">{state}</span>}
      {y !== undefined && mark.trade && <Stake contract={contract} trade={mark.trade} />}
      {y !== undefined && held && <Profit dong={held.unrealized_pnl} />}
      {held && <NewExits held={held} y={y} />}
      {cancel && (
        <button
          aria-label={nameOf(cancel)}
          title={nameOf(cancel)}
          aria-disabled={mustWait("cancel")}
          onClick={() => offer(cancel)}
        >
          <Icon name="close" />
        </button>
      )}
    </>
  );
}

/** For lines from the top down: where each label goes, as near its line as it can be without covering another. */
function spread(ys: number[], first: number, last: number): number[] {
  const gap = Math.min(ROW, (last - first) / Math.max(ys.length - 1, 1));
  let above = first - gap;
  const pushed = ys.map((y) => (above = Math.max(y, above + gap)));
  return pushed.map((y, index) => Math.min(y, last - gap * (ys.length - 1 - index)));
}

export function Lines({ contract, view }: { contract: string; view: View }) {
  const all = marksOf(contract).map((mark) => ({ mark, y: yOf(view, Number(mark.price)) }));
  const isShown = ({ mark, y }: (typeof all)[number]) =>
    (y >= 0 && y <= view.height) || (mark.isProposed && isDragging.value);
  const shown = all.filter(isShown);
  const above = all.filter((each) => !isShown(each) && each.y < 0);
  const below = all.filter((each) => !isShown(each) && each.y > 0);
  // They stay in the order of `marksOf`, since moving an element in the page would end its drag.
  const downwards = [...shown].sort((a, b) => a.y - b.y);
  // In a narrow pane the labels would run into those at its edges.
  const room = (edge: typeof all) => (edge.length && view.width < WIDE ? ROW : 0);
  const [first, last] = [1.4 * ROW + room(above), view.height - ROW / 2 - room(below)];
  const tops = spread(
    downwards.map(({ y }) => y),
    first,
    Math.max(first, last),
  );
  const look = (mark: Mark) => ({
    "data-kind": mark.kind,
    "data-proposed": !!mark.isProposed,
    "data-planned": !!mark.trade?.exit,
  });

  const beyond = (edge: string, marks: typeof all) => (
    <div class="beyond" data-edge={edge}>
      {marks.map(({ mark }) => (
        <p key={mark.key} class="mark" {...look(mark)}>
          <Label contract={contract} mark={mark} />
        </p>
      ))}
    </div>
  );

  return (
    <div class="marks" role="group" aria-label={words.marks}>
      {beyond("top", above)}
      {shown.map(({ mark, y }) => (
        <div
          key={`line ${mark.key}`}
          class="mark-line"
          {...look(mark)}
          style={{ top: `${Math.round(y)}px` }}
        />
      ))}
      {shown.map(
        ({ mark: { order, kind, isProposed } }) =>
          order &&
          isProposed && (
            <div
              key="was"
              class="mark-line was"
              data-kind={kind}
              style={{ top: `${yOf(view, +priceOf(order)!)}px` }}
            />
          ),
      )}
      {shown.map((each) => (
        <p
          key={each.mark.key}
          class="mark"
          {...look(each.mark)}
          style={{ top: `${Math.round(tops[downwards.indexOf(each)]!)}px` }}
        >
          <Label contract={contract} {...each} />
        </p>
      ))}
      {beyond("bottom", below)}
    </div>
  );
}
