// Exact arithmetic on decimal strings. Money and prices never pass through a float.

/** As the API spells it: "-450.25". */
export type Decimal = string;

function placesOf(value: Decimal): number {
  return value.split(".")[1]?.length ?? 0;
}

/** The value in units of 10^-places, where `places` is at least the value's own. */
function toUnits(value: Decimal, places: number): bigint {
  const [whole, fraction = ""] = value.split(".");
  return BigInt(whole + fraction.padEnd(places, "0"));
}

function fromUnits(units: bigint, places: number): Decimal {
  const digits = String(magnitude(units)).padStart(places + 1, "0");
  const whole = digits.slice(0, digits.length - places);
  const fraction = digits.slice(whole.length).replace(/0+$/, "");
  return (units < 0n ? "-" : "") + whole + (fraction && `.${fraction}`);
}

function aligned(a: Decimal, b: Decimal): [bigint, bigint, number] {
  const places = Math.max(placesOf(a), placesOf(b));
  return [toUnits(a, places), toUnits(b, places), places];
}

function magnitude(units: bigint): bigint {
  return units < 0n ? -units : units;
}

/** With no spare zeros and no negative zero. */
export function normal(value: Decimal): Decimal {
  return fromUnits(toUnits(value, placesOf(value)), placesOf(value));
}

export function compare(a: Decimal, b: Decimal): -1 | 0 | 1 {
  const [x, y] = aligned(a, b);
  return x < y ? -1 : x > y ? 1 : 0;
}

export function sign(value: Decimal): -1 | 0 | 1 {
  return compare(value, "0");
}

export function distance(a: Decimal, b: Decimal): Decimal {
  const [x, y, places] = aligned(a, b);
  return fromUnits(magnitude(x - y), places);
}

export function add(a: Decimal, b: Decimal): Decimal {
  const [x, y, places] = aligned(a, b);
  return fromUnits(x + y, places);
}

export function subtract(a: Decimal, b: Decimal): Decimal {
  const [x, y, places] = aligned(a, b);
  return fromUnits(x - y, places);
}

export function multiply(a: Decimal, b: Decimal): Decimal {
  return fromUnits(toUnits(a, placesOf(a)) * toUnits(b, placesOf(b)), placesOf(a) + placesOf(b));
}

/** "nearest" is half away from zero, as the server rounds dong; "floor" is how it rounds a margin ratio. */
export function divide(a: Decimal, b: Decimal, places: number, rounding: "nearest" | "floor"): Decimal {
  const [x, y] = aligned(a, b);
  const [top, bottom] = [magnitude(x) * 10n ** BigInt(places), magnitude(y)];
  const isNegative = x < 0n !== y < 0n;
  const extra = rounding === "nearest" ? bottom / 2n : isNegative ? bottom - 1n : 0n;
  return fromUnits(((top + extra) / bottom) * (isNegative ? -1n : 1n), places);
}

/** The nearest multiple of `tick` above or below `value`. */
export function step(value: Decimal, tick: Decimal, direction: 1 | -1): Decimal {
  const [units, size, places] = aligned(value, tick);
  const over = ((units % size) + size) % size;
  return fromUnits(direction > 0 ? units - over + size : units - (over || size), places);
}

/** `part` as a percentage of the size of `whole`, to two places, half away from zero. */
export function percentOf(part: Decimal, whole: Decimal): Decimal | null {
  return sign(whole) ? divide(multiply(part, "100"), distance(whole, "0"), 2, "nearest") : null;
}
