import type { Side } from "../api/types";
import type { Decimal } from "../numbers/decimal";

export interface Earned {
  realized_pnl: Decimal;
  fees: Decimal;
  net_pnl: Decimal;
}

export interface ClosedTrade extends Earned {
  id: number;
  contract: string;
  side: Side;
  quantity: number;
  open_price: Decimal;
  close_price: Decimal;
  closed_at: string;
  forced: boolean;
}

export interface Performance extends Earned {
  total_pnl: Decimal;
  drawdown: Decimal;
  closed_trades: number;
  win_rate: Decimal | null;
  average_win: Decimal | null;
  average_loss: Decimal | null;
  days: (Earned & { trade_date: string; closed: boolean; total_pnl: Decimal })[];
  products: (Earned & { product: string })[];
}
