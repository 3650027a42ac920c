import type { Once } from "../api/once";
import { t } from "../text";

interface Props<Body extends object, Value> {
  once: Once<Body, Value>;
  body: Body | null;
  look: "primary" | "buy" | "sell";
  label: string;
  /** A second line, such as the type and the price. */
  detail?: string;
}

/** The submit button of a request that must count once. It says when a press would be a retry. */
export function SendOnce<Body extends object, Value>({
  once,
  body,
  look,
  label,
  detail,
}: Props<Body, Value>) {
  const phase = once.phase.value;
  const inDoubt = once.isInDoubt(body);
  return (
    <>
      {/* Not `disabled`, which would throw the keyboard's focus away. */}
      <button class={`button send ${look}`} aria-disabled={phase !== "ready"} aria-description={detail}>
        {phase === "sending" ? t.common.sending : inDoubt ? t.common.sendAgain : label}
        {detail && <small aria-hidden="true">{detail}</small>}
      </button>
      {inDoubt && (
        <p class="note warn" role="alert">
          {t.common.outcomeUnknown}
        </p>
      )}
    </>
  );
}
