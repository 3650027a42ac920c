import type { Account, Side } from "../api/types";
import type { Decimal } from "../numbers/decimal";

type Standing = Pick<Account, "equity" | "available" | "shortfall" | "margin_ratio" | "margin_level">;

export interface Close {
  contract: string;
  side: Side;
  quantity: number;
  price: Decimal;
}

export interface Ways {
  closes: Close[];
  fees: Decimal;
  after_closes: Standing;
  obstacles: { contract: string; detail: string }[];
  is_closing: boolean;
}

export interface Move {
  percent: Decimal;
  prices: { contract: string; price: Decimal }[];
  equity_change: Decimal;
  account: Standing;
}
