// Words and figures in the page's language.

import { boot } from "../boot";
import { type Decimal, sign } from "../numbers/decimal";
import { spellDate, spellMoment, spellMonth, spellNumber } from "../numbers/spelling";
import { en } from "./en";
import { vi } from "./vi";

export const language = boot.language;
export const t = { vi, en }[language];

/** The texts of a part that is fetched when used. tsc holds the Vietnamese to the shape of the English. */
export const translated = <Words>(texts: { en: Words; vi: NoInfer<Words> }): Words => texts[language];

export const NONE = "–";

type Figure = Decimal | null | undefined;

export const number = (value: Figure, places = 0) => (value ? spellNumber(value, language, places) : NONE);
export const count = (value: number) => number(String(value));
export const signed = (value: Figure, places = 0) =>
  (value && sign(value) > 0 ? "+" : "") + number(value, places);
export const vnd = (value: Figure) => (value ? `${number(value)}\u00a0₫` : NONE);
export const percent = (value: Figure, places = 2) => (value ? `${number(value, places)}%` : NONE);
export const date = (value: string) => spellDate(value, language);
export const moment = (value: string, seconds = false) => spellMoment(value, language, seconds);
export const month = (contract: string) => spellMonth(contract, language);

/** The word for a key that the server chose. A key newer than this screen is shown as it is. */
export const word = (words: Record<string, string>, key: string) => words[key] ?? key;
