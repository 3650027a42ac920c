// Reading a typed number as its writer means it.
//
// Vietnamese groups with "." and English with ",", but keyboards and habits mix the two, so both
// spellings are read. They disagree on one shape only: a single mark before exactly three digits.

import { compare, type Decimal, distance, normal, placesOf } from "./decimal";
import { type Language, MARKS, spellNumber } from "./spelling";

export type Reading =
  | { kind: "empty" }
  | { kind: "unreadable" }
  | { kind: "number"; value: Decimal }
  | { kind: "ambiguous"; values: [Decimal, Decimal] };

export const MAX_LENGTH = 24;

function readAs(text: string, language: Language): Decimal | null {
  const { group, point } = MARKS[language];
  const whole = `\\d*|[1-9]\\d{0,2}(?:[${group} ]\\d{3})+`;
  const match = new RegExp(`^([-+]?)(${whole})(?:[${point}](\\d*))?$`).exec(text);
  if (!match || !/\d/.test(text)) return null;
  const [, sign, digits = "", fraction] = match;
  return normal(`${sign === "-" ? "-" : ""}0${digits.replace(/\D/g, "")}.${fraction ?? ""}`);
}

type Settle = (own: Decimal, other: Decimal) => Decimal | null;

function read(typed: string, language: Language, settle: Settle): Reading {
  if (typed.length > MAX_LENGTH) return { kind: "unreadable" };
  const text = typed.normalize("NFKC").replace("−", "-").trim();
  if (!text) return { kind: "empty" };
  const own = readAs(text, language);
  const other = readAs(text, language === "vi" ? "en" : "vi");
  if (own !== null && other !== null && own !== other) {
    const value = settle(own, other);
    return value === null ? { kind: "ambiguous", values: [own, other] } : { kind: "number", value };
  }
  const value = own ?? other;
  return value === null ? { kind: "unreadable" } : { kind: "number", value };
}

/** Dong or lots, above zero. Neither has decimals, so a mark before three digits is grouping. */
export function readWhole(typed: string, language: Language): Reading {
  const bare = typed.length > MAX_LENGTH ? typed : typed.replace(/(\d)\s*(₫|đ|vnd|vnđ)\s*$/i, "$1");
  // "50.000.00" fits neither spelling, and "50.00" is far likelier a slip than fifty.
  if (/[.,](?!\d{3}(?!\d))/.test(bare.normalize("NFKC"))) return { kind: "unreadable" };
  const reading = read(bare, language, (own, other) => (compare(own, other) > 0 ? own : other));
  const unfit =
    reading.kind === "number" && (placesOf(reading.value) > 0 || compare(reading.value, "0") <= 0);
  return unfit ? { kind: "unreadable" } : reading;
}

/** A price. "32.125" is taken in the user's own spelling only if that is the reading nearer the market. */
export function readPrice(typed: string, language: Language, market: Decimal | null): Reading {
  return read(typed, language, (own, other) =>
    market !== null && compare(distance(own, market), distance(other, market)) < 0 ? own : null,
  );
}

/** Text for a price field that reads back as exactly `value`. */
export function writePrice(
  value: Decimal,
  language: Language,
  places: number,
  market: Decimal | null,
): string {
  const text = spellNumber(value, language, places).replaceAll(MARKS[language].group, "");
  return readPrice(text, language, market).kind === "ambiguous" ? `${text}0` : text;
}

export function valueOf(reading: Reading): Decimal | null {
  return reading.kind === "number" ? reading.value : null;
}
