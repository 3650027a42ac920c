// The shapes of /api/v1 and of the stream, as far as the screen reads them.

import type { Decimal } from "../numbers/decimal";

export type Side = "buy" | "sell";
export type OrderType = "market" | "limit" | "stop" | "stop_limit";
export type TimeInForce = "day" | "gtc" | "gtd" | "ioc" | "fok";

export interface Page<Item> {
  results: Item[];
  next: string | null;
}

export interface Account {
  number: string;
  name: string;
  status: "pending" | "active" | "restricted" | "frozen" | "closed";
  balance: Decimal;
  /** Realised P&L less fees, since the last day close. */
  unposted: Decimal;
  unrealized_pnl: Decimal;
  equity: Decimal;
  required_margin: Decimal;
  available: Decimal;
  withdrawable: Decimal;
  pending_withdrawals: Decimal;
  shortfall: Decimal;
  cash_shortfall: Decimal;
  stale: boolean;
  margin_ratio: Decimal | null;
  margin_level: "ok" | "call" | "cancel" | "liquidate";
  levels: { warning: Decimal; call: Decimal; cancel: Decimal; liquidate: Decimal };
  margin_call: {
    id: number;
    amount: Decimal;
    due: string;
    closes_from: string | null;
    forced_from: string | null;
  } | null;
  locked_profit: Decimal;
}

export interface Position {
  contract: string;
  quantity: number;
  average_price: Decimal;
  mark: Decimal | null;
  unrealized_pnl: Decimal;
  stale: boolean;
  level_prices: Record<"call" | "cancel" | "liquidate", Decimal | null>;
  close_out: string;
  registration: string | null;
  delivery_quantity: number;
  on_screen: boolean;
}

export interface QuoteOrder {
  id: number;
  contract: string;
  quantity: number;
  status: "requested" | "filled" | "declined";
}

export interface Terms {
  contract: string;
  side: Side;
  type: OrderType;
  quantity: number;
  limit_price?: Decimal | null;
  stop_price?: Decimal | null;
  trail?: Decimal | null;
  queue?: boolean;
  time_in_force?: TimeInForce;
  expire_date?: string | null;
  take_profit?: Decimal | null;
  stop_loss?: Decimal | null;
}

export interface Order extends Required<Omit<Terms, "queue">> {
  waits_for: "open" | "band" | "close" | null;
  id: number;
  status:
    | "waiting"
    | "pending"
    | "working"
    | "unknown"
    | "filled"
    | "cancelled"
    | "expired"
    | "rejected"
    | "denied";
  filled_quantity: number;
  average_price: Decimal | null;
  origin:
    | "customer"
    | "staff"
    | "liquidation"
    | "expiry"
    | "exchange"
    | "error"
    | "quote"
    | "delivery"
    | "moved_in";
  exit_of: number | null;
  partner: number | null;
  time: string;
  pending_change: "amend" | "cancel" | null;
  reason: string;
}

export interface Preview {
  fee: Decimal;
  margin_after: Decimal;
  available_after: Decimal;
  margin_ratio_after: Decimal | null;
  closing: boolean;
  max_quantity: number;
  warnings: { code: string; detail: string }[];
}

export interface Size {
  quantity: number;
  loss: Decimal;
  loss_of_one_lot: Decimal;
}

export interface Fill {
  id: number;
  order: number;
  kind: "trade" | "reversal" | "correction";
  contract: string;
  side: Side;
  quantity: number;
  price: Decimal;
  fee: Decimal;
  time: string;
  trade_date: string;
}

export interface Confirmation extends Fill {
  member: string;
  account: string;
  exchange_order_id: string;
  execution_id: string;
}

export interface Step {
  status: Order["status"];
  time: string;
}

export interface Product {
  code: string;
  name: string;
  group: string;
  venue: string;
  currency: string;
  size: Decimal;
  size_unit: string;
  quote_unit: string;
  tick_size: Decimal;
  tick_value: Decimal;
  price_places: number;
  contracts: string[];
  expiring: string[];
  names: string[];
  daily_code: string;
}

export interface ProductTerms extends Product {
  standard_fee: Decimal;
  initial_margin: Decimal;
  fee: Decimal;
  settlement: "delivery" | "cash" | "trade";
  grades: string;
  trade_date: string;
  sessions: { opens: string; closes: string }[];
  price_limit: string;
  individual_margin: Decimal;
  organization_margin: Decimal;
  order_limit: number;
  mode: "normal" | "closing_only" | "halted";
}

export interface Contract {
  code: string;
  first_notice: string;
  last_trading: string;
  name: string;
  product: string;
  prompt_date: string | null;
  registration_date: string | null;
  long_close_out: string;
  short_close_out: string;
}

export const STATEMENT_LINES = [
  "opening_balance",
  "deposits",
  "withdrawals",
  "fees",
  "taxes",
  "realized_pnl",
  "deliveries",
  "adjustments",
  "closing_balance",
  "unrealized_pnl",
  "equity",
  "required_margin",
  "daily_pnl",
] as const;

export interface Statement extends Record<(typeof STATEMENT_LINES)[number], Decimal> {
  margin_ratio: Decimal | null;
  charges: { name: string; month: string; amount: Decimal }[];
  other_adjustments: Decimal;
  trades: (Fill & { tax: Decimal; forced: boolean; currency: string; pnl_in_currency: Decimal })[];
  /** The one with no currency is for corrections that were paid at earlier days' rates. */
  conversions: {
    trade_date: string;
    currency: string | null;
    pnl: Decimal | null;
    rate: Decimal | null;
    amount: Decimal;
  }[];
  positions: { contract: string; quantity: number; settlement_price: Decimal }[];
  version: number;
  replaced: { version: number; replaced_at: string; reason: string }[];
}

export interface Quote {
  contract: string;
  last: Decimal | null;
  bid: Decimal | null;
  bid_size: number;
  ask: Decimal | null;
  ask_size: number;
  /** The levels behind the best bid and ask: "449.5x8 449x3|451x2". */
  depth: string;
  open: Decimal | null;
  high: Decimal | null;
  low: Decimal | null;
  volume: number;
  previous_settlement: Decimal | null;
  change: Decimal | null;
  band: { low: Decimal; high: Decimal } | null;
  phase: string;
  stale: boolean;
  time: string;
}

export interface Bar extends Record<"open" | "high" | "low" | "close", Decimal> {
  time: string;
  volume: number;
}

export interface Close {
  trade_date: string;
  equity: Decimal;
}

export interface Alert {
  id: number;
  contract: string;
  direction: "above" | "below";
  price: Decimal;
  status: "waiting" | "fired" | "expired";
  time: string;
  fired_at: string | null;
  fired_price: Decimal | null;
}

export type Topic = "margin" | "fills" | "alerts" | "other";

export interface Notice {
  topic: Topic;
  id: number;
  kind: string;
  subject: string;
  text: string;
  time: string;
}

export interface Withdrawal {
  id: number;
  amount: Decimal;
  status: "held" | "paid" | "released" | "returned";
  reason: string;
  time: string;
}

export interface LedgerEntry {
  id: number;
  kind: string;
  amount: Decimal;
  time: string;
}

export interface DepositInstructions {
  bank_name: string;
  account_number: string;
  account_name: string;
  memo: string;
  vietqr: string | null;
}

export interface BankAccount {
  bank_name: string;
  number: string;
  holder: string;
}

export type Message = { seq: number } & (
  | { type: "snapshot"; account: Account; positions: Position[]; orders: Order[] }
  | { type: "account"; data: Account }
  | { type: "positions"; data: Position[] }
  | { type: "order"; data: Order }
  | { type: "fill"; data: Fill }
  | { type: "notice"; data: Notice }
  | { type: "quote"; data: Quote }
  | { type: "heartbeat"; data: { time: string; exchange_up: boolean; products: number } }
);
