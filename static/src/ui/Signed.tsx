import { type Decimal, sign } from "../numbers/decimal";
import { signed } from "../text";

export function toneOf(value: Decimal | null | undefined): "up" | "down" | "" {
  return !value || !sign(value) ? "" : sign(value) > 0 ? "up" : "down";
}

/** A gain or a loss. The sign says which; the colour only repeats it. */
export function Signed({ value, places }: { value: Decimal | null | undefined; places?: number }) {
  return <span class={toneOf(value)}>{signed(value, places)}</span>;
}
