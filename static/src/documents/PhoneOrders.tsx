import { useEffect, useState } from "preact/hooks";

import { moment, t, word } from "../text";
import { Dialog } from "../ui/Dialog";
import { FeedEnd } from "../ui/FeedEnd";
import { Field } from "../ui/Field";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { Panel } from "../ui/Panel";
import { Tag } from "../ui/Tag";
import { useFeed, usePost } from "./hooks";
import { words } from "./text";
import type { PhoneOrder } from "./types";

const MOST_AT_ONCE = 500;
const TONES = { unconfirmed: "warn", confirmed: "good", disputed: "bad", resolved: "plain" } as const;

function Summary({ of }: { of: PhoneOrder }) {
  const facts = [
    moment(of.time, true),
    of.channel && word(words.channels, of.channel),
    of.order && words.order(of.order, word(t.order.statuses, of.order_status ?? "")),
  ];
  return (
    <div>
      <h3>
        {word(words.acts, of.act)} <Tag tone={TONES[of.status]}>{words.reviews[of.status]}</Tag>
      </h3>
      <p>{of.summary}</p>
      <p class="muted">{facts.filter(Boolean).join(" · ")}</p>
      {of.words && <p class="muted">“{of.words}”</p>}
      {of.objection && <p>{words.youSaid(of.objection)}</p>}
      {of.answer && <p>{words.weSaid(of.answer)}</p>}
    </div>
  );
}

function Dispute({ of, onClose }: { of: PhoneOrder; onClose(disputed?: PhoneOrder): void }) {
  const [objection, setObjection] = useState("");
  const { busy, problem, post } = usePost();
  async function send() {
    const disputed = await post<PhoneOrder>(`phone-orders/${of.id}/dispute`, { objection });
    if (disputed) onClose(disputed);
  }
  return (
    <Dialog title={words.dispute} onClose={() => onClose()}>
      <Form onSubmit={send}>
        <Summary of={of} />
        <Field label={words.objection} hint={words.disputeChangesNothing}>
          {(control) => (
            <textarea
              {...control}
              class="input"
              rows={4}
              maxLength={2000}
              value={objection}
              onInput={(event) => setObjection(event.currentTarget.value)}
            />
          )}
        </Field>
        <Outcome of={problem} />
        <button class="button primary" disabled={busy || !objection.trim()}>
          {words.sendDispute}
        </button>
      </Form>
    </Dialog>
  );
}

export function PhoneOrders() {
  const feed = useFeed<PhoneOrder>("phone-orders");
  // An unconfirmed one may be older than the list's first page.
  const unconfirmed = useFeed<PhoneOrder>(`phone-orders?status=unconfirmed&limit=${MOST_AT_ONCE}`).items
    .value;
  useEffect(() => feed.put(unconfirmed.filter(({ id }) => !feed.find(id))), [unconfirmed]);
  const [disputing, setDisputing] = useState<PhoneOrder | null>(null);
  const { busy, problem, post } = usePost();
  const waiting = feed.items.value.filter(({ status }) => status === "unconfirmed").slice(0, MOST_AT_ONCE);
  const reviewed = feed.items.value.filter(({ status }) => status !== "unconfirmed");

  async function confirm(chosen: PhoneOrder[]) {
    const ids = chosen.map(({ id }) => id);
    feed.put((await post<{ results: PhoneOrder[] }>("phone-orders/confirm", { ids }))?.results ?? []);
  }

  return (
    <Panel title={words.phoneOrders}>
      {(waiting.length > 1 || problem) && (
        <div class="form panel-body">
          <Outcome of={problem} />
          {waiting.length > 1 && (
            <button class="button primary" disabled={busy} onClick={() => confirm(waiting)}>
              {words.confirmAll(waiting.length)}
            </button>
          )}
        </div>
      )}
      <ul class="entries">
        {[...waiting, ...reviewed].map((each) => (
          <li key={each.id}>
            <Summary of={each} />
            {each.status === "unconfirmed" && (
              <p class="button-row">
                <button class="button small" disabled={busy} onClick={() => confirm([each])}>
                  {words.confirm}
                </button>
                <button class="button small quiet" onClick={() => setDisputing(each)}>
                  {words.dispute}
                </button>
              </p>
            )}
          </li>
        ))}
      </ul>
      <FeedEnd feed={feed} empty={words.noPhoneOrders} />
      {disputing && (
        <Dispute
          of={disputing}
          onClose={(disputed) => {
            if (disputed) feed.put([disputed]);
            setDisputing(null);
          }}
        />
      )}
    </Panel>
  );
}
