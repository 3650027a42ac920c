import { computed } from "@preact/signals";

import { FoldButton } from "../desk/folding";
import { account, fills, openOrders, orders, positions } from "../state/account";
import { t } from "../text";
import { FeedEnd } from "../ui/FeedEnd";
import { lazy } from "../ui/lazy";
import { Tabs } from "../ui/Tabs";
import { CancelAll } from "./CancelAll";
import { Fills } from "./Fills";
import { Orders } from "./Orders";
import { Positions } from "./Positions";

const ClosedTrades = lazy(async () => (await import("../performance/ClosedTrades")).LatestClosedTrades);

/** Positions change with every tick, and their number does not. */
const heldCount = computed(() => positions.value.length);

function Nothing({ text }: { text: string }) {
  return <p class="empty">{account.value ? text : t.common.loading}</p>;
}

export function Activity() {
  const words = t.activity;
  const held = heldCount.value;
  const working = openOrders.value;
  const tabs = [
    {
      label: words.positions,
      count: held,
      content: held ? <Positions /> : <Nothing text={words.noPositions} />,
    },
    {
      label: words.working,
      count: working.length,
      content: working.length ? (
        [<Orders label={words.working} rows={working} />, <CancelAll />]
      ) : (
        <Nothing text={words.noWorking} />
      ),
    },
    {
      label: words.orders,
      content: [
        <Orders label={words.orders} rows={orders.items.value} />,
        <FeedEnd feed={orders} empty={words.noOrders} />,
      ],
    },
    { label: words.fills, content: [<Fills />, <FeedEnd feed={fills} empty={words.noFills} />] },
    { label: words.closed, content: <ClosedTrades /> },
  ];
  return (
    <section class="panel activity" aria-label={words.title}>
      <Tabs label={words.title} tabs={tabs} />
      <FoldButton pane="activity" />
    </section>
  );
}
