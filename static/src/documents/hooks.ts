import { useEffect, useMemo, useState } from "preact/hooks";

import { call, type Problem } from "../api/client";
import { documentsVersion, reviews } from "../shell/Awaiting";
import { Feed } from "../state/feed";

/** A list whose newest page is read again after each act, and after each notice about these pages. */
export function useFeed<Item extends { id: number }>(path: string): Feed<Item> {
  const feed = useMemo(() => new Feed<Item>(path), [path]);
  useEffect(() => void feed.load(), [feed, documentsVersion()]);
  return feed;
}

/** Posts one request at a time. Each of these routes is safe to repeat. */
export function usePost() {
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<Problem | null>(null);
  async function post<Value>(path: string, body: object): Promise<Value | undefined> {
    setBusy(true);
    const { value, problem } = await call<Value>("POST", path, body);
    setBusy(false);
    setProblem(problem ?? null);
    reviews.value++;
    return value;
  }
  return { busy, problem, post };
}
