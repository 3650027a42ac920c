// Keeps the state in step with the server: by the stream, and by REST for what the stream does not carry.

import { batch, computed, effect } from "@preact/signals";

import { get } from "../api/client";
import { Stream } from "../api/stream";
import type { Account, Message, Order, Page, Position } from "../api/types";
import { boot } from "../boot";
import { t } from "../text";
import { describe } from "../text/orders";
import { account, fills, isOpen, openOrders, orders, positions } from "./account";
import { businessTime, connection, exchangeUp, sessionRenewing } from "./link";
import { chooseFirst, loadMarket, priced, priceText, putQuote, selected } from "./market";
import { hearNotice, loadNotices } from "./notices";
import { keepPushing } from "./push";
import { toast } from "./toasts";
import { loadWatchlist, watched } from "./watchlist";

const POLL_MS = 20_000;
/** Contracts are listed and delisted by the day, so products are read on few of the polls. */
const POLLS_PER_PRODUCTS = 15;
/** With the stream up, quotes are read only to learn of contracts that have got their first price. */
const POLLS_PER_QUOTES = 3;
const FIRST_PRICE_MS = 4000;
const MOST_SUBSCRIPTIONS = 300;

/** The first reading of the market does not wait for the stream: on a slow link each round trip shows. */
let firstReading: Promise<void> | null = null;

export function startSync(): void {
  firstReading = loadMarket({ withProducts: true });
  const stream = new Stream(boot.streamUrl, {
    message: (message) => batch(() => apply(message)),
    lost,
    sessionEnded,
  });
  stream.start();

  const wanted = computed(() => {
    const own = [...positions.value, ...openOrders.value].map(({ contract }) => contract);
    const inOrder = new Set([selected.value, ...own, ...watched.value, ...priced.value]);
    const codes = [...inOrder].filter((code) => code !== null);
    return codes.slice(0, MOST_SUBSCRIPTIONS).sort().join(" ");
  });
  effect(() => stream.subscribe(wanted.value.split(" ").filter(Boolean)));

  let polls = 0;
  setInterval(() => {
    if (document.hidden) return;
    if (++polls % POLLS_PER_QUOTES === 0 || connection.value !== "live")
      void readMarket(polls % POLLS_PER_PRODUCTS === 0);
    void catchUp();
  }, POLL_MS);
}

/** While the stream is away, read over REST what it would have told. */
export async function catchUp(): Promise<void> {
  const isLive = () => connection.value === "live";
  if (isLive()) return;
  const [figures, held, open] = await Promise.all([
    get<Account>("account"),
    get<Page<Position>>("positions"),
    get<Page<Order>>("orders?open=true&limit=500"),
  ]);
  if (isLive()) return;
  // All or none: a position that is shown without its stop-loss invites a change that would cancel it.
  if (figures.value && held.value && open.value)
    batch(() => showAccount(figures.value, held.value.results, open.value.results));
  loadLists();
}

function showAccount(figures: Account, held: Position[], open: Order[]): void {
  account.value = figures;
  positions.value = held;
  orders.remove(isOpen);
  orders.put(open);
}

async function readMarket(withProducts: boolean): Promise<void> {
  if (withProducts) void loadWatchlist();
  const reading = firstReading ?? loadMarket({ withProducts });
  firstReading = null;
  await reading;
  if (withProducts || !selected.value) chooseFirst(positions.value.map(({ contract }) => contract));
}

let productCount: number | undefined;

/** When staff add a product, read the list, and again once the product has had time to get a price. */
function noteProducts(count: number): void {
  const isNews = count !== (productCount ?? count);
  productCount = count;
  if (!isNews) return;
  void readMarket(true);
  setTimeout(() => void readMarket(false), FIRST_PRICE_MS);
}

function loadLists(): void {
  for (const feed of [orders, fills]) void feed.load();
  void loadNotices();
}

function sessionEnded(): void {
  // The server then shows the sign-in page, or the screen of whoever has signed in since.
  if (!sessionRenewing.value) location.reload();
  sessionRenewing.value = false;
}

function lost(): void {
  const neverConnected = connection.value === "connecting";
  connection.value = "lost";
  if (neverConnected) void catchUp().then(() => readMarket(true));
}

function apply(message: Message): void {
  switch (message.type) {
    case "snapshot":
      connection.value = "live";
      showAccount(message.account, message.positions, message.orders);
      loadLists();
      void readMarket(true);
      keepPushing();
      break;
    case "account":
      account.value = message.data;
      break;
    case "positions":
      positions.value = message.data;
      break;
    case "order":
      announceEnd(message.data);
      orders.put([message.data]);
      break;
    case "fill": {
      const fill = message.data;
      const text = t.activity.fillToast(describe(fill), priceText(fill.contract, fill.price));
      // A reversal or a correction is explained by a notice.
      if (fill.kind === "trade") toast({ tone: "good", title: t.order.statuses.filled, text });
      fills.put([fill]);
      break;
    }
    case "notice":
      hearNotice(message.data);
      break;
    case "quote":
      putQuote(message.data);
      break;
    case "heartbeat":
      businessTime.value = message.data.time;
      exchangeUp.value = message.data.exchange_up;
      noteProducts(message.data.products);
  }
}

/** An order that ends unfilled leaves the working list, and must not leave it silently. */
function announceEnd(order: Order): void {
  const { status } = order;
  // Any other denial is shown where the order was sent from, or comes as a notice.
  const wasQueued = status === "denied" && orders.find(order.id)?.status === "waiting";
  if (!wasQueued && status !== "rejected" && status !== "cancelled" && status !== "expired") return;
  if (orders.find(order.id)?.status === status) return;
  const text = `${describe(order)}. ${order.reason}`;
  toast({
    tone: status === "rejected" || wasQueued ? "bad" : "plain",
    title: t.order.statuses[status],
    text,
  });
}
