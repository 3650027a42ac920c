// What a citizen id's number and QR code say. The code is unsigned, so it only ever fills the form.

/** By the names of the form's fields. */
export interface Card {
  id_number: string;
  name: string;
  date_of_birth: string;
  address: string;
}

/** The code reads: id|old id|name|ddMMyyyy|sex|address|date of issue, and perhaps more. */
export function readCard(code: string): Card | null {
  const parts = code.normalize("NFC").split("|");
  const [id_number = "", , name, born = "", , address] = parts.map((part) => part.trim());
  if (!/^\d{12}$/.test(id_number) || !name || address === undefined) return null;
  const day = born.replace(/^(\d\d)(\d\d)(\d{4})$/, "$3-$2-$1");
  const isDate = new Date(day).toJSON()?.slice(0, 10) === day;
  return { id_number, name, date_of_birth: isDate ? day : "", address };
}

export const digitsOf = (typed: string) => typed.normalize("NFKC").replace(/\D/g, "");

/** Digit 4 gives the century (0 or 1 for 19xx, 2 or 3 for 20xx), and digits 5 and 6 the year. */
export function isOfAnotherYear(typed: string, dateOfBirth: string): boolean {
  const id = digitsOf(typed);
  if (id.length !== 12 || !dateOfBirth) return false;
  return 1900 + 100 * Math.floor(Number(id[3]) / 2) + Number(id.slice(4, 6)) !== parseInt(dateOfBirth);
}
