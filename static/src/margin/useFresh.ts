import { computed } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";

import { account } from "../state/account";
import { useResource } from "../ui/useResource";

const REFRESH_MS = 4_000;

/** It changes with a fill or a deposit, and not with a price. */
const booked = computed(() => `${account.value?.balance} ${account.value?.required_margin}`);

/** A figure that follows prices: it is read again every few seconds, and at once after a fill or a deposit. */
export function useFresh<Value>(path: string) {
  const [turn, setTurn] = useState(0);
  const resource = useResource<Value>(path, `${booked.value} ${turn}`);
  const answer = resource.value ?? resource.problem;
  // Counted from the last answer, so that a slow server is not asked faster than it can answer.
  useEffect(() => {
    if (!answer) return undefined;
    let wait = REFRESH_MS;
    let timer = setTimeout(function again() {
      if (!document.hidden) setTurn((count) => count + 1);
      timer = setTimeout(again, (wait = Math.min(2 * wait, 4 * REFRESH_MS)));
    }, wait);
    return () => clearTimeout(timer);
  }, [answer]);
  return resource;
}
