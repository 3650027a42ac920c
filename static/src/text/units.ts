import { t, word } from ".";

/** A unit such as "bu", or a price's such as "USc/bu". */
export function unit(key: string): string {
  return key
    .split("/")
    .map((part) => word(t.units, part))
    .join("/");
}
