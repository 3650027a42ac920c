import { computed } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";

import { wideBoard } from "../board/Board";
import { positions } from "../state/account";
import { isOnPage, isPhone, isTrading, type Route, route } from "../state/route";
import { Rail } from "./folding";
import { folded, type Pane, PANES, sizes } from "./layout";
import { Splitter } from "./Splitter";

/** With three positions or fewer their panel is shorter, unless the customer has sized it. */
const hasFewPositions = computed(() => positions.value.length <= 3);

export function Edge({ pane }: { pane: Pane }) {
  if (isPhone.value) return null;
  return folded.value.includes(pane) ? <Rail pane={pane} /> : <Splitter pane={pane} />;
}

/** A pane is drawn only once it has been opened: a slow phone would spend a second on those that it hides. */
export function OnceOpened({ pane, children }: { pane: Route; children: ComponentChildren }) {
  const wasOpened = useRef(false);
  wasOpened.current ||= isOnPage(pane);
  return wasOpened.current ? <>{children}</> : null;
}

/** Off its pages it is hidden, not removed, so that a search or a half-written order outlives a look elsewhere. */
export function Desk({ children }: { children: ComponentChildren }) {
  const isWide = wideBoard.value && !folded.value.includes("board");
  const chosen = PANES.map((pane) => [`--${pane}`, sizes.value[pane] ? `${sizes.value[pane]}px` : ""]);
  return (
    <div
      class={isWide ? "desk wide-board" : "desk"}
      style={Object.fromEntries(chosen)}
      data-route={route.value}
      data-folded={folded.value.join(" ")}
      data-few-positions={hasFewPositions.value}
      hidden={!isTrading(route.value)}
    >
      {children}
    </div>
  );
}
