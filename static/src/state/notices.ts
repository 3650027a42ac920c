import { computed } from "@preact/signals";

import { get } from "../api/client";
import type { Notice } from "../api/types";
import { Feed } from "./feed";
import { preference } from "./preferences";
import { stored } from "./stored";

export const notices = new Feed<Notice>("notices");

const SEEN = "notices-seen";
/** Where this was kept before it went with the account. */
const seenInThisBrowser = Number(stored("notice").peek()) || 0;
const readId = (kept: unknown) => (typeof kept === "number" ? kept : seenInThisBrowser);

export const seenUpTo = preference(SEEN, readId);

function see(id: number): void {
  seenUpTo.value = Math.max(seenUpTo.peek(), id);
}

// They may have been read on another device while this page was out of view.
document.addEventListener("visibilitychange", async () => {
  if (!document.hidden && unread.value)
    see(readId((await get<{ value: unknown }>(`preferences/${SEEN}`)).value?.value));
});

export const unread = computed(
  () => notices.items.value.filter(({ id, kind }) => id > seenUpTo.value && kind !== "fill").length,
);

export function markSeen(): void {
  see(notices.items.value[0]?.id ?? 0);
}

export const isAlarming = ({ kind }: Pick<Notice, "kind">) =>
  ["margin_call", "forced_close", "close_ordered", "deficit", "protection_ended", "exit_rejected"].includes(
    kind,
  );
