import { useEffect, useState } from "preact/hooks";

import { get, type Result } from "../api/client";
import { connection } from "../state/link";

/** One object from the API. It is read again when `version` changes, after a reconnection, and on `retry`. */
export function useResource<Value>(path: string, version?: unknown) {
  const [answer, setAnswer] = useState<{ path: string; result: Result<Value> } | null>(null);
  const [tries, setTries] = useState(0);
  const isLive = connection.value === "live";
  useEffect(() => {
    let wanted = true;
    void get<Value>(path).then((result) => {
      if (wanted)
        setAnswer((old) =>
          result.problem && old?.path === path && old.result.value ? old : { path, result },
        );
    });
    return () => void (wanted = false);
  }, [path, version, tries, isLive]);
  const result = answer?.path === path ? answer.result : null;
  return { value: result?.value, problem: result?.problem, retry: () => setTries(tries + 1) };
}
