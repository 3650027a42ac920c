// What is on record of one order or one fill.

import type { Confirmation, Order, Page, Step } from "../api/types";
import { priceText } from "../state/market";
import { count, date, moment, NONE, t, vnd } from "../text";
import { describe } from "../text/orders";
import { Dialog } from "../ui/Dialog";
import { Fact } from "../ui/Fact";
import { LoadFailed } from "../ui/FeedEnd";
import { useResource } from "../ui/useResource";

export function OrderLife({ order, onClose }: { order: Order; onClose(): void }) {
  const { value, problem, retry } = useResource<Page<Step>>(`orders/${order.id}/steps`, order.status);
  return (
    <Dialog title={`#${order.id} · ${describe(order)}`} onClose={onClose}>
      {problem && <LoadFailed retry={retry} />}
      <dl class="facts panel-body">
        {[...(value?.results ?? [])].reverse().map(({ status, time }) => (
          <Fact label={t.order.statuses[status]}>{moment(time, true)}</Fact>
        ))}
      </dl>
    </Dialog>
  );
}

/** The contents that Art. 30 asks for. */
export function ConfirmationDialog({ id, onClose }: { id: number; onClose(): void }) {
  const { value: fill, problem, retry } = useResource<Confirmation>(`fills/${id}`);
  const words = t.confirmation;
  return (
    <Dialog title={words.title} onClose={onClose}>
      {problem && <LoadFailed retry={retry} />}
      {fill && (
        <dl class="facts panel-body">
          <Fact label={words.kind}>{t.activity.fillKinds[fill.kind]}</Fact>
          <Fact label={words.member}>{fill.member}</Fact>
          <Fact label={t.settings.number}>{fill.account}</Fact>
          <Fact label={t.activity.order}>#{fill.order}</Fact>
          <Fact label={words.exchangeOrder}>{fill.exchange_order_id || NONE}</Fact>
          <Fact label={words.execution}>{fill.execution_id}</Fact>
          <Fact label={t.common.contract}>{fill.contract}</Fact>
          <Fact label={t.order.side}>{t.order.sides[fill.side]}</Fact>
          <Fact label={t.order.quantity}>{count(fill.quantity)}</Fact>
          <Fact label={t.activity.price}>{priceText(fill.contract, fill.price)}</Fact>
          <Fact label={t.ticket.fee}>{vnd(fill.fee)}</Fact>
          <Fact label={t.common.time}>{moment(fill.time, true)}</Fact>
          <Fact label={t.activity.tradeDate}>{date(fill.trade_date)}</Fact>
        </dl>
      )}
    </Dialog>
  );
}
