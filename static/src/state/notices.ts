import { computed } from "@preact/signals";

import { get } from "../api/client";
import type { Notice } from "../api/types";
import { account } from "./account";
import { Feed } from "./feed";
import { preference } from "./preferences";
import { playSound } from "./sounds";
import { stored } from "./stored";
import { toast } from "./toasts";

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

const told = new Set<number>();
/** Those that were there when the list was first read are not announced. */
let newestAtFirst: number | undefined;

function announce(notice: Notice, { withToast }: { withToast: boolean }): void {
  told.add(notice.id);
  // An announcement has a banner.
  if (withToast && notice.kind !== "announcement")
    toast({ tone: isAlarming(notice) ? "bad" : "plain", title: notice.subject, text: notice.text });
  playSound(notice.topic);
}

/** From the stream, where a fill and an order's end have had their own toasts. */
export function hearNotice(notice: Notice): void {
  announce(notice, { withToast: !["fill", "order_ended"].includes(notice.kind) });
  notices.put([notice]);
}

/** Announces those that came while the stream was away. Alarming ones go last, so their toasts stay. */
export async function loadNotices(): Promise<void> {
  await notices.load();
  if (notices.state.value !== "ready") return;
  const since = Math.max((newestAtFirst ??= notices.items.value[0]?.id ?? 0), seenUpTo.value);
  const missed = notices.items.value.filter(({ id }) => id > since && !told.has(id)).reverse();
  missed.sort((a, b) => Number(isAlarming(a)) - Number(isAlarming(b)));
  for (const notice of missed) {
    const isOver = notice.kind === "margin_call" && !account.value?.margin_call;
    if (isOver) told.add(notice.id);
    else announce(notice, { withToast: true });
  }
}
