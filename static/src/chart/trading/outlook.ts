// The account if the price comes to an order and no other price moves. It is rounded as the server rounds.

import { add, type Decimal, divide, multiply, sign, subtract } from "../../numbers/decimal";

/** The answer of `GET contracts/{code}/stakes`, asked with 0 among its lots. */
export interface Stakes {
  quantity: number;
  cost: Decimal;
  point_value: Decimal;
  charges: Decimal;
  required_margins: Record<number, Decimal>;
}

export interface Trade {
  /** A sale is negative. */
  lots: number;
  price: Decimal;
  /** To look past the trade, to its own take-profit or stop-loss. */
  exit?: Decimal;
}

export interface Outlook {
  /** Of the lots that it closes, from their average price and before fees. */
  pnl?: Decimal;
  /** What it adds to the required margin, if it closes nothing. */
  margin?: Decimal;
  /** With the lots open: just before an exit fills, and just after an entry. */
  ratio: Decimal | null;
}

const times = (value: Decimal, lots: number) => multiply(value, String(lots));
const dong = (amount: Decimal, parts = 1) => divide(amount, String(parts), 0, "nearest");

function ratioOf(equity: Decimal, required: Decimal): Decimal | null {
  return sign(required) ? divide(times(equity, 100), required, 2, "floor") : null;
}

/** `elsewhere` is the equity without this contract's open profit. Null if the stakes lack these lots. */
export function outlook(stakes: Stakes, elsewhere: Decimal, { lots, price, exit }: Trade): Outlook | null {
  const { quantity: held, cost, point_value: pointValue, required_margins: margins } = stakes;
  const [before, after] = [margins[0], margins[lots]];
  if (!before || !after) return null;
  const open = multiply(subtract(times(exit ?? price, held), cost), pointValue);
  const charged = subtract(elsewhere, times(stakes.charges, Math.abs(lots)));
  if (exit) {
    const gain = multiply(times(subtract(exit, price), lots), pointValue);
    return { pnl: dong(gain), ratio: ratioOf(add(charged, dong(add(open, gain))), after) };
  }
  const closed = held * lots < 0 ? Math.min(Math.abs(held), Math.abs(lots)) : 0;
  const [equity, required] = closed === Math.abs(lots) ? [elsewhere, before] : [charged, after];
  const ratio = ratioOf(add(equity, dong(open)), required);
  return closed
    ? { pnl: dong(times(open, closed), Math.abs(held)), ratio }
    : { margin: subtract(after, before), ratio };
}
