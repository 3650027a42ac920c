import { useId } from "preact/hooks";

interface Props<Key extends string> {
  label: string;
  look: "segments" | "chips";
  options: Record<Key, string>;
  /** An abbreviation to show over each name. */
  codes?: Record<Key, string>;
  value: Key;
  onChange(value: Key): void;
}

/** One of a few, as real radio buttons, so that the keyboard and screen readers need nothing more. */
export function Choice<Key extends string>({ label, look, options, codes, value, onChange }: Props<Key>) {
  const name = useId();
  return (
    <div class={`choice ${look}`} role="radiogroup" aria-label={label}>
      {(Object.keys(options) as Key[]).map((key) => (
        <label key={key} data-option={key}>
          <input type="radio" name={name} checked={key === value} onChange={() => onChange(key)} />
          <span>
            {codes && <b aria-hidden="true">{codes[key]}</b>}
            {options[key]}
          </span>
        </label>
      ))}
    </div>
  );
}
