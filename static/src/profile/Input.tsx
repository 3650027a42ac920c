import { Field } from "../ui/Field";

interface Props {
  label: string;
  value: string;
  onInput(value: string): void;
  type?: "email" | "tel" | "password" | "date";
  autocomplete?: string;
  inputMode?: "numeric";
}

export function Input({ label, onInput, type, ...attributes }: Props) {
  return (
    <Field label={label}>
      {(control) => (
        <input
          {...control}
          {...attributes}
          // Preact types each kind of input apart, and takes no union of them.
          type={type as "text"}
          class="input"
          onInput={(event) => onInput(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}
