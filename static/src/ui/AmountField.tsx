import type { ComponentChildren } from "preact";

import type { Decimal } from "../numbers/decimal";
import { MAX_LENGTH, readAmount } from "../numbers/reading";
import { language, t, vnd } from "../text";
import { Field } from "./Field";

export const amountIn = (text: string): Decimal | null => readAmount(text, language);

interface Props {
  label: string;
  text: string;
  /** In place of the amount as it was read. */
  hint?: ComponentChildren;
  error?: ComponentChildren;
  onText(text: string): void;
  /** Buttons beside the field. */
  children?: ComponentChildren;
}

/** A sum of dong. A phone's number pad has no letters, so a button types the "million" of "50 million". */
export function AmountField({ label, text, hint, error, onText, children }: Props) {
  const amount = amountIn(text);
  const inMillions = `${text.trim()} ${t.typed.million}`;
  return (
    <Field label={label} hint={hint || (amount && t.typed.understood(vnd(amount)))} error={error}>
      {(control) => (
        <div class="button-row">
          <span class="amount">
            <input
              {...control}
              class="input"
              inputMode="decimal"
              autocomplete="off"
              maxLength={MAX_LENGTH}
              value={text}
              onInput={(event) => onText(event.currentTarget.value)}
            />
            {/^\d{1,3}([.,]\d{1,2})?$/.test(text.trim()) && (
              <button type="button" class="button small" onClick={() => onText(inMillions)}>
                {t.typed.million}
              </button>
            )}
          </span>
          {children}
        </div>
      )}
    </Field>
  );
}
