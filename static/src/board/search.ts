// Finding a product by what people call it, in either language, with or without accents.

import { spellMonth } from "../numbers/spelling";

/** A phrase in a product's name, and what else it is called. */
const EVERYDAY: Record<string, string[]> = {
  ngô: ["bắp"],
  "đậu tương": ["đậu nành", "đỗ tương"],
  "khô đậu tương": ["bã đậu nành", "khô dầu đậu tương"],
  "lúa mì": ["lúa mỳ"],
  "gạo thô": ["lúa gạo", "thóc"],
  "cà phê": ["cafe", "caphe", "cà fê"],
  "ca cao": ["cacao"],
  bông: ["bông vải", "bông sợi"],
  "cao su": ["caosu", "mủ cao su"],
  "dầu thô": ["dầu", "dầu mỏ", "xăng dầu"],
  "dầu thô wti": ["dầu"],
  "dầu thô brent": ["dầu"],
  "xăng pha chế rbob": ["xăng"],
  "dầu ít lưu huỳnh": ["dầu diesel"],
  "khí tự nhiên": ["khí đốt", "khí gas", "khí thiên nhiên"],
  niken: ["nikel"],
  corn: ["maize"],
  soybean: ["soya"],
  soybeans: ["soybean", "soya"],
  "wti crude oil": ["crude", "oil", "crude oil"],
  "brent crude oil": ["crude", "oil", "crude oil"],
  "natural gas": ["gas", "natgas"],
  aluminium: ["aluminum"],
  gasoline: ["petrol"],
};

const tidy = (text: string) => text.normalize("NFC").toLowerCase().trim().replace(/\s+/g, " ");

/** "Cà phê" is "ca phe". */
export const plain = (text: string) =>
  tidy(text).normalize("NFD").replace(/\p{M}/gu, "").replaceAll("đ", "d");

function withEveryday(names: string[]): string[] {
  return names.map(tidy).flatMap((name) => [
    name,
    ...Object.entries(EVERYDAY)
      .filter(([phrase]) => name.includes(phrase))
      .flatMap(([phrase, others]) => others.map((other) => name.replace(phrase, other))),
  ]);
}

/** From the closest match to the loosest. Those of an inner list are shown together, in its order. */
const MATCHES: ((name: string, search: string) => boolean)[][] = [
  [
    (name, search) => name === search,
    (name, search) => name.startsWith(`${search} `),
    (name, search) => ` ${name} `.includes(` ${search} `),
  ],
  [(name, search) => name.startsWith(search), (name, search) => name.includes(` ${search}`)],
  [(name, search) => search.split(" ").every((word) => ` ${name}`.includes(` ${word}`))],
];

/** The items that match best. Accents that were typed count, if anything has them: "đậu" is not "dầu". */
export function closest<Item>(
  items: readonly Item[],
  search: string,
  namesOf: (item: Item) => string[],
  codesOf: (item: Item) => string[],
): Item[] {
  if (!plain(search)) return [];
  const known = items.map((item) => {
    const [names, codes] = [withEveryday(namesOf(item)), codesOf(item)];
    return { item, names: [...names, ...codes], whole: [...names, ...codes].join(" ") };
  });
  for (const spell of tidy(search) === plain(search) ? [plain] : [tidy, plain]) {
    const wanted = spell(search);
    for (const together of MATCHES) {
      const isLoosest = together === MATCHES.at(-1);
      const found = together.flatMap((matches) =>
        known.filter(({ names, whole }) =>
          (isLoosest ? [whole] : names).some((name) => matches(spell(name), wanted)),
        ),
      );
      if (found.length) return [...new Set(found)].map(({ item }) => item);
    }
  }
  return [];
}

/** Splits "ngô tháng 12", "ngô t12", "corn december" or "ngô z25" into the name, and a test of contracts. */
export function withMonth(search: string): [string, (contract: string) => boolean] {
  const words = plain(search)
    .replace(/ (?:thang ?|t)(?=\d)/, " ")
    .split(" ");
  const typed = words.pop()!.replace(/^0/, "");
  const when = /^\d+$/.test(typed) ? `${typed}/` : /^[a-z]{4,}$/.test(typed) ? typed.slice(0, 3) : typed;
  const spellings = (code: string) => [code.slice(-3), spellMonth(code, "vi"), spellMonth(code, "en")];
  return [
    words.join(" "),
    (code) => spellings(code).some((text) => plain(text).replace(/^0/, "").startsWith(when)),
  ];
}
