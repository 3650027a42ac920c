import { computed } from "@preact/signals";

import type { Notice } from "../api/types";
import { Feed } from "./feed";
import { stored } from "./stored";

export const notices = new Feed<Notice>("notices");

const newestSeen = stored("notice");

export const seenUpTo = computed(() => Number(newestSeen.value));
export const unread = computed(
  () => notices.items.value.filter(({ id, kind }) => id > seenUpTo.value && kind !== "fill").length,
);

export function markSeen(): void {
  const newest = notices.items.value[0];
  if (newest) newestSeen.value = String(newest.id);
}

export const isAlarming = ({ kind }: Pick<Notice, "kind">) =>
  ["margin_call", "forced_close", "close_ordered", "deficit", "protection_ended", "exit_rejected"].includes(
    kind,
  );
