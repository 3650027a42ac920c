import { signal } from "@preact/signals";

import { call, explain, get } from "../api/client";
import { t } from "../text";
import { toast } from "./toasts";

interface Watchlist {
  contracts: string[];
}

export const watched = signal<readonly string[]>([]);

export async function loadWatchlist(): Promise<void> {
  const { value } = await get<Watchlist>("watchlist");
  if (value) watched.value = value.contracts;
}

/** One change at a time, so that the last answer is the newest list. */
let changing = Promise.resolve();

export function toggleWatch(contract: string): void {
  changing = changing.then(async () => {
    const { value, problem } = await (watched.value.includes(contract)
      ? call<Watchlist>("DELETE", `watchlist/${contract}`)
      : call<Watchlist>("POST", "watchlist", { contract }));
    if (value) watched.value = value.contracts;
    else toast({ tone: "bad", title: t.board.watchlist, text: explain(problem) });
  });
}
