import "./profile.css";

import { useState } from "preact/hooks";

import { date, NONE, t } from "../text";
import { Fact } from "../ui/Fact";
import { LoadFailed } from "../ui/FeedEnd";
import { Outcome } from "../ui/Outcome";
import { Panel } from "../ui/Panel";
import { useResource } from "../ui/useResource";
import { AskForCode, EnterCode } from "./ContactForms";
import { DownloadForm } from "./DownloadForm";
import { words } from "./text";
import type { ContactField, PendingContact, Profile } from "./types";

type Step =
  | { name: "details"; outcome?: string }
  | { name: "ask"; field: ContactField; address: string }
  | { name: "enter"; pending: PendingContact }
  | { name: "download" };

function Details({ outcome, go }: { outcome?: string; go(step: Step): void }) {
  const { value: profile, problem, retry } = useResource<Profile>("profile");
  if (!profile) return problem ? <LoadFailed retry={retry} /> : <p class="empty">{t.common.loading}</p>;
  const fields: ContactField[] = profile.can_change_phone ? ["email", "phone"] : ["email"];
  return (
    <div class="form panel-body">
      <dl class="facts ruled">
        <Fact label={words.fields.email}>{profile.email || NONE}</Fact>
        <Fact label={words.fields.phone}>{profile.phone || NONE}</Fact>
        <Fact label={words.documents[profile.id_kind]}>{profile.id_number}</Fact>
        {profile.date_of_birth && <Fact label={words.born}>{date(profile.date_of_birth)}</Fact>}
        {profile.representative && <Fact label={words.representative}>{profile.representative}</Fact>}
        {profile.address && <Fact label={words.address}>{profile.address}</Fact>}
      </dl>
      <Outcome of={outcome ?? null} />
      <div class="button-row">
        {profile.pending.map((pending) => (
          <button class="button primary" onClick={() => go({ name: "enter", pending })}>
            {words.enterCode(pending.address)}
          </button>
        ))}
        {fields.map((field) => (
          <button class="button" onClick={() => go({ name: "ask", field, address: "" })}>
            {words.change[field]}
          </button>
        ))}
        <button class="button" onClick={() => go({ name: "download" })}>
          {words.download}
        </button>
      </div>
      <p class="muted">{profile.can_change_phone ? words.askUs : words.askUsForPhone}</p>
    </div>
  );
}

export function ProfilePanel() {
  const [step, go] = useState<Step>({ name: "details" });
  const back = () => go({ name: "details" });
  return (
    <div class="across profile">
      <Panel title={words.title}>
        {step.name === "details" && <Details outcome={step.outcome} go={go} />}
        {step.name === "ask" && (
          <AskForCode
            field={step.field}
            address={step.address}
            onSent={(pending) => go({ name: "enter", pending })}
            onBack={back}
          />
        )}
        {step.name === "enter" && (
          <EnterCode
            pending={step.pending}
            onDone={() => go({ name: "details", outcome: words.changed[step.pending.field] })}
            onAgain={() => go({ name: "ask", field: step.pending.field, address: step.pending.address })}
            onBack={back}
          />
        )}
        {step.name === "download" && <DownloadForm onBack={back} />}
      </Panel>
    </div>
  );
}
