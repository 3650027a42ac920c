// The customer's own figures and lists.

import { computed, signal } from "@preact/signals";

import type { Account, Fill, LedgerEntry, Order, Position, Withdrawal } from "../api/types";
import { Feed } from "./feed";

export const account = signal<Account | null>(null);
export const positions = signal<readonly Position[]>([]);
export const orders = new Feed<Order>("orders");
export const fills = new Feed<Fill>("fills");
export const withdrawals = new Feed<Withdrawal>("withdrawals");
export const ledger = new Feed<LedgerEntry>("ledger");

export const isOpen = (order: Order) => ["waiting", "pending", "working", "unknown"].includes(order.status);
export const openOrders = computed(() => orders.items.value.filter(isOpen));
