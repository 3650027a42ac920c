import { explain, type Problem } from "../api/client";

/** What came of a form: a problem, or the words for its success. */
export function Outcome({ of }: { of: Problem | string | null }) {
  if (!of) return null;
  const succeeded = typeof of === "string";
  return (
    <p class={succeeded ? "note good" : "note bad"} role="alert">
      {succeeded ? of : explain(of)}
    </p>
  );
}
