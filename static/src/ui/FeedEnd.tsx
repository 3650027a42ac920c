import type { Feed } from "../state/feed";
import { t } from "../text";

export function LoadFailed({ retry }: { retry(): void }) {
  return (
    <p class="empty" role="alert">
      {t.common.loadFailed}
      <button class="button small" onClick={retry}>
        {t.common.retry}
      </button>
    </p>
  );
}

/** What stands under a list: that it is loading, failed or empty, or the way to its older part. */
export function FeedEnd<Item extends { id: number }>({ feed, empty }: { feed: Feed<Item>; empty: string }) {
  const older = feed.older.value;
  if (feed.state.value === "failed") return <LoadFailed retry={() => feed.retry()} />;
  if (!feed.items.value.length)
    return <p class="empty">{feed.state.value === "ready" ? empty : t.common.loading}</p>;
  if (!older) return null;
  return (
    <p class="empty">
      <button class="button small" onClick={() => feed.load(older)}>
        {t.common.more}
      </button>
    </p>
  );
}
