// Keeps the figures from which each line's outlook is worked out.

import { computed, effect, signal } from "@preact/signals";

import { get } from "../../api/client";
import { add } from "../../numbers/decimal";
import { account, positions } from "../../state/account";
import { connection } from "../../state/link";
import { marksOf } from "./marks";
import { type Outlook, outlook, type Stakes, type Trade } from "./outlook";
import { heldIn } from "./proposal";

const MOST_LOTS_ASKED = 50;
const RETRY_MS = 5_000;

const known = signal<{ about: string; stakes: Stakes } | null>(null);

/** Stakes hold for as long as this does. */
function standing(contract: string): string {
  const held = heldIn(contract);
  return JSON.stringify([contract, held?.quantity, held?.average_price, account.value?.required_margin]);
}

/** Returns what stops it. */
export function followStakes(contract: string): () => void {
  const about = computed(() => standing(contract));
  const query = computed(() => {
    const lots = new Set(marksOf(contract).flatMap(({ trade }) => trade?.lots ?? []));
    const asked = [0, ...lots].slice(0, MOST_LOTS_ASKED).sort();
    return lots.size ? asked.map((each) => `lots=${each}`).join("&") : "";
  });
  return effect(() => {
    const [asked, path] = [about.value, `contracts/${contract}/stakes?${query.value}`];
    if (!query.value || connection.value === "connecting") return undefined;
    let wanted = true;
    void (async function read() {
      const { value } = wanted ? await get<Stakes>(path) : {};
      if (wanted && value) known.value = { about: asked, stakes: value };
      else if (wanted) setTimeout(read, RETRY_MS);
    })();
    return () => void (wanted = false);
  });
}

/** Null while it is not known. */
export function outlookOf(contract: string, trade: Trade): Outlook | null {
  const figures = account.value;
  if (!figures || known.value?.about !== standing(contract)) return null;
  // Not equity less this position: in a fast market the two come from different ticks.
  const others = positions.value.filter((each) => each.contract !== contract);
  const elsewhere = others.reduce((sum, each) => add(sum, each.unrealized_pnl), figures.balance);
  return outlook(known.value.stakes, elsewhere, trade);
}
