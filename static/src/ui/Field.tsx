import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";

export interface Control {
  id: string;
  "aria-describedby": string;
  "aria-invalid": boolean;
}

interface Props {
  label: string;
  hint?: ComponentChildren;
  error?: ComponentChildren;
  /** Draws the control, which takes the attributes that tie it to its label and hint. */
  children(control: Control): ComponentChildren;
}

export function Field({ label, hint, error, children }: Props) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, "aria-describedby": `${id}-hint`, "aria-invalid": !!error })}
      <div id={`${id}-hint`} class={error ? "hint wrong" : "hint"} aria-live="polite">
        {error || hint}
      </div>
    </div>
  );
}
