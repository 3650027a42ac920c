import { account, fills, openOrders, orders, positions } from "../state/account";
import { t } from "../text";
import { FeedEnd } from "../ui/FeedEnd";
import { Tabs } from "../ui/Tabs";
import { CancelAll } from "./CancelAll";
import { Fills } from "./Fills";
import { Orders } from "./Orders";
import { Positions } from "./Positions";

function Nothing({ text }: { text: string }) {
  return <p class="empty">{account.value ? text : t.common.loading}</p>;
}

export function Activity() {
  const words = t.activity;
  const held = positions.value.length;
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
  ];
  return (
    <section class="panel activity" aria-label={words.title}>
      <Tabs label={words.title} tabs={tabs} />
    </section>
  );
}
