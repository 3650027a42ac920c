import { useState } from "preact/hooks";

import { date } from "../text";
import { FeedEnd } from "../ui/FeedEnd";
import { Field } from "../ui/Field";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { Panel } from "../ui/Panel";
import { Tag } from "../ui/Tag";
import { useFeed, usePost } from "./hooks";
import { words } from "./text";
import type { DataRequest } from "./types";

type Kind = DataRequest["kind"];

const TONES = { received: "warn", acknowledged: "accent", done: "good", refused: "bad" } as const;

export function PersonalData() {
  const feed = useFeed<DataRequest>("data-requests");
  const [kind, setKind] = useState<Kind>("access");
  const [text, setText] = useState("");
  const [sent, setSent] = useState<DataRequest>();
  const { busy, problem, post } = usePost();

  async function send() {
    const asked = await post<DataRequest>("data-requests", { kind, text });
    setSent(asked);
    if (asked) setText("");
  }

  return (
    <Panel title={words.personalData}>
      <Form onSubmit={send}>
        <Field label={words.request} hint={words.effects[kind]}>
          {(control) => (
            <select
              {...control}
              class="input"
              value={kind}
              onChange={(event) => setKind(event.currentTarget.value as Kind)}
            >
              {Object.entries(words.kinds).map(([value, label]) => (
                <option value={value}>{label}</option>
              ))}
            </select>
          )}
        </Field>
        <Field label={words.details}>
          {(control) => (
            <textarea
              {...control}
              class="input"
              rows={2}
              maxLength={2000}
              value={text}
              onInput={(event) => setText(event.currentTarget.value)}
            />
          )}
        </Field>
        <Outcome of={problem ?? (sent ? words.requestSent(date(sent.due)) : null)} />
        <button class="button" disabled={busy}>
          {words.sendRequest}
        </button>
      </Form>
      <ul class="entries">
        {feed.items.value.map((each) => (
          <li key={each.id}>
            <div>
              <h3>
                {words.kinds[each.kind]} <Tag tone={TONES[each.status]}>{words.statuses[each.status]}</Tag>
              </h3>
              <p class="muted">{words.dates(each.id, date(each.received_on), date(each.due))}</p>
              {each.text && <p>{words.youSaid(each.text)}</p>}
              {each.answer && <p>{words.weSaid(each.answer)}</p>}
            </div>
          </li>
        ))}
      </ul>
      <FeedEnd feed={feed} empty={words.noRequests} />
    </Panel>
  );
}
