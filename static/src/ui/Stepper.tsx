import { MAX_LENGTH } from "../numbers/reading";
import { t } from "../text";
import type { Control } from "./Field";
import { Icon } from "./Icon";

interface Props {
  label: string;
  control: Control;
  inputMode: "numeric" | "decimal" | "text";
  text: string;
  onText(text: string): void;
  onStep(direction: 1 | -1): void;
}

/** A number field with a button either side. The keyboard steps with the arrow keys instead. */
export function Stepper({ label, control, inputMode, text, onText, onStep }: Props) {
  function onKeyDown(event: KeyboardEvent) {
    if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
    event.preventDefault();
    onStep(event.key === "ArrowUp" ? 1 : -1);
  }
  return (
    <div class="stepper">
      <button type="button" tabIndex={-1} aria-label={t.typed.lower(label)} onClick={() => onStep(-1)}>
        <Icon name="minus" />
      </button>
      <input
        {...control}
        class="input"
        inputMode={inputMode}
        autocomplete="off"
        maxLength={MAX_LENGTH}
        value={text}
        onInput={(event) => onText(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      <button type="button" tabIndex={-1} aria-label={t.typed.raise(label)} onClick={() => onStep(1)}>
        <Icon name="plus" />
      </button>
    </div>
  );
}
