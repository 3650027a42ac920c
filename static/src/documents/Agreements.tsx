import { useState } from "preact/hooks";

import type { Page } from "../api/types";
import { documentsVersion } from "../shell/Awaiting";
import { moment } from "../text";
import { FeedEnd, LoadFailed } from "../ui/FeedEnd";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { Panel } from "../ui/Panel";
import { useResource } from "../ui/useResource";
import { useFeed, usePost } from "./hooks";
import { words } from "./text";
import type { Acceptance, Agreement } from "./types";

function Offer({ agreement: { id, kind, title, language, text } }: { agreement: Agreement }) {
  const [accepted, setAccepted] = useState(false);
  const { busy, problem, post } = usePost();
  return (
    <Panel title={title}>
      <Form onSubmit={() => post(`agreements/${id}/accept`, { accepted, language })}>
        <div class="agreement" role="region" aria-label={words.textOf(title)} tabIndex={0} lang={language}>
          {text}
        </div>
        <label class="tick">
          <input type="checkbox" checked={accepted} onChange={() => setAccepted(!accepted)} />
          {words.consents[kind]}
        </label>
        <Outcome of={problem} />
        <button class="button primary" disabled={busy || !accepted}>
          {words.accept}
        </button>
      </Form>
    </Panel>
  );
}

export function ToAccept() {
  const { value, problem, retry } = useResource<Page<Agreement>>("agreements", documentsVersion());
  if (problem) return <LoadFailed retry={retry} />;
  if (!value?.results.length) return null;
  return (
    <>
      <p class="note">{words.asked}</p>
      {value.results.map((agreement) => (
        <Offer key={agreement.id} agreement={agreement} />
      ))}
    </>
  );
}

export function Accepted() {
  const feed = useFeed<Acceptance>("acceptances");
  return (
    <Panel title={words.accepted}>
      <ul class="entries">
        {feed.items.value.map(({ id, agreement, time }) => (
          <li key={id}>
            <div>
              <h3>{agreement.title}</h3>
              <p class="muted">{words.acceptedAt(moment(time))}</p>
            </div>
            <a class="button small" href={`/api/v1/acceptances/${id}.pdf`} download>
              {words.download}
            </a>
          </li>
        ))}
      </ul>
      <FeedEnd feed={feed} empty={words.noneAccepted} />
    </Panel>
  );
}
