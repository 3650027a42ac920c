// Reading a typed number as its writer means it.
//
// Vietnamese groups with "." and English with ",", but keyboards and habits mix the two, so both
// spellings are read. They disagree on one shape only: a single mark before exactly three digits.

import { compare, type Decimal, distance, normal } from "./decimal";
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

function tidy(typed: string): string {
  return typed.normalize("NFKC").replace("−", "-").trim();
}

/** A whole number above zero. It has no decimals, so any mark is grouping, and must be regular. */
export function readWhole(typed: string): Decimal | null {
  if (typed.length > MAX_LENGTH) return null;
  const text = tidy(typed).replace(/\s*(₫|đ|vnd|vnđ)$/i, "");
  const isWhole = /^(0*[1-9]\d*|[1-9]\d{0,2}([., ])\d{3}(\2\d{3})*)$/.test(text);
  return isWhole ? normal(text.replace(/\D/g, "")) : null;
}

/** The zeros that each word for a sum of money stands for, without its accents. */
const ZEROS = { k: 3, nghin: 3, ngan: 3, tr: 6, trieu: 6, m: 6, million: 6, ty: 9, ti: 9, bn: 9, billion: 9 };

/**
 * Dong, also as people write them: "500k", "50tr", "1,5 tỷ", "1 tỷ 500 triệu", and "2tr5" or "2 triệu rưỡi" for
 * two and a half million. "2tr50" is refused: some mean 2,050,000 by it, and some 2,500,000.
 */
export function readAmount(typed: string, language: Language): Decimal | null {
  if (typed.length > MAX_LENGTH) return null;
  const text = tidy(typed)
    .toLowerCase()
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/\s*(₫|đ|d|vnd|vnđ|đong|dong)$/, "")
    .replace(/(?<=[a-z]) ruoi$/, "5");
  const [, figure = "", unit = "", rest = ""] = /^([\d.,]+) ?([a-z]+) ?(.*)$/.exec(text) ?? [];
  if (!Object.hasOwn(ZEROS, unit)) return readWhole(text);
  const zeros = ZEROS[unit as keyof typeof ZEROS];
  if (rest) {
    const tail = /^\d(\d\d)?$/.test(rest)
      ? rest.padEnd(zeros, "0")
      : /[a-z]/.test(rest) && readAmount(rest, language);
    const fits = tail && tail.length <= zeros && /^\d+$/.test(figure);
    return fits ? readWhole(figure + tail.padStart(zeros, "0")) : null;
  }
  // "1.500tr" is read in the user's own spelling. The field shows how it was read.
  const value = readAs(figure, language) ?? readAs(figure, language === "vi" ? "en" : "vi");
  if (!value) return null;
  const [whole, fraction = ""] = value.split(".");
  return fraction.length > zeros ? null : readWhole(whole + fraction.padEnd(zeros, "0"));
}

/** A price. "32.125" is taken in the user's own spelling only if that is the reading nearer the market. */
export function readPrice(typed: string, language: Language, market: Decimal | null): Reading {
  if (typed.length > MAX_LENGTH) return { kind: "unreadable" };
  const text = tidy(typed);
  if (!text) return { kind: "empty" };
  const own = readAs(text, language);
  const other = readAs(text, language === "vi" ? "en" : "vi");
  if (own !== null && other !== null && own !== other) {
    const ownIsNearer = market !== null && compare(distance(own, market), distance(other, market)) < 0;
    if (!ownIsNearer) return { kind: "ambiguous", values: [own, other] };
  }
  const value = own ?? other;
  return value === null ? { kind: "unreadable" } : { kind: "number", value };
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
