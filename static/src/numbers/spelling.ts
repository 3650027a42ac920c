// How each language writes numbers and times.

import { type Decimal, normal } from "./decimal";

export type Language = "vi" | "en";

export const MARKS = {
  vi: { group: ".", point: "," },
  en: { group: ",", point: "." },
} as const;

/** At least `places` decimals, and more where the value has them: nothing is rounded away. */
export function spellNumber(value: Decimal, language: Language, places = 0): string {
  const { group, point } = MARKS[language];
  const [whole = "", fraction = ""] = normal(value).split(".");
  const decimals = fraction.padEnd(places, "0");
  return whole.replace(/\B(?=(\d{3})+$)/g, group).replace("-", "−") + (decimals && point + decimals);
}

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const VIETNAM_OFFSET_MS = 7 * 3_600_000; // Vietnam keeps no summer time.

/** An ISO date, "2026-03-09". */
export function spellDate(date: string, language: Language): string {
  const [year, month, day] = date.split("-");
  return language === "vi"
    ? `${day}/${month}/${year}`
    : `${Number(day)} ${MONTHS[Number(month) - 1]} ${year}`;
}

/** A moment in Vietnam time, wherever the browser is. */
export function spellMoment(moment: string, language: Language, seconds = false): string {
  const local = new Date(Date.parse(moment) + VIETNAM_OFFSET_MS).toISOString();
  const date = spellDate(local.slice(0, 10), language);
  const time = local.slice(11, seconds ? 19 : 16);
  return language === "vi" ? `${time} ${date}` : `${date}, ${time}`;
}

/** "29:05", "3:29:05", or from two days up only the days. */
export function spellCountdown(seconds: number, language: Language): string {
  const hours = Math.floor(seconds / 3600);
  if (hours >= 48) return `${Math.floor(hours / 24)} ${language === "vi" ? "ngày" : "days"}`;
  const rest = new Date(seconds * 1000).toISOString().slice(14, 19);
  return hours ? `${hours}:${rest}` : rest;
}

/** The delivery month in a contract's code, which ends in a month letter and two digits of the year. */
export function spellMonth(contract: string, language: Language): string {
  const index = "FGHJKMNQUVXZ".indexOf(contract.slice(-3, -2));
  const promptDay = /D(\d\d)...$/.exec(contract)?.[1];
  if (promptDay)
    return spellDate(`20${contract.slice(-2)}-${String(index + 1).padStart(2, "0")}-${promptDay}`, language);
  const month = language === "vi" ? `${String(index + 1).padStart(2, "0")}/` : `${MONTHS[index]} `;
  return `${month}20${contract.slice(-2)}`;
}
