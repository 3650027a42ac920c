import { t } from "../text";
import { Field } from "./Field";

interface Props {
  value: string;
  hint?: string;
  onInput(value: string): void;
}

export function CodeField({ value, hint = t.security.codeHint, onInput }: Props) {
  return (
    <Field label={t.security.code} hint={hint}>
      {(control) => (
        <input
          {...control}
          class="input"
          autocomplete="one-time-code"
          autocapitalize="none"
          spellcheck={false}
          maxLength={40}
          value={value}
          onInput={(event) => onInput(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}
