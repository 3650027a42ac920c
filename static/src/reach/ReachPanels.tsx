import "./reach.css";

import { useState } from "preact/hooks";

import { call, explain } from "../api/client";
import type { Topic } from "../api/types";
import { canPush } from "../state/push";
import { mutedSounds, playTune } from "../state/sounds";
import { toast } from "../state/toasts";
import { moment, t } from "../text";
import { LoadFailed } from "../ui/FeedEnd";
import { Panel } from "../ui/Panel";
import { useResource } from "../ui/useResource";
import { type Push, subscribed, type Subscription, turnOff, turnOn } from "./subscribing";
import { words } from "./text";

const TOPICS = ["margin", "fills", "alerts", "other"] as const;

const toggled = <Item,>(items: Item[], item: Item) =>
  items.includes(item) ? items.filter((each) => each !== item) : [...items, item];

export function ReachPanels() {
  const { value, problem, retry } = useResource<Push>("push", subscribed.value);
  const missing = problem ? <LoadFailed retry={retry} /> : <p class="empty">{t.common.loading}</p>;
  return (
    <div class="sheet reach">
      <Panel title={words.title}>
        {value ? <Browsers subscriptions={value.subscriptions} onChanged={retry} /> : missing}
      </Panel>
      {value && (
        <Panel title={words.choose}>
          <Choices saved={value.muted} />
        </Panel>
      )}
    </div>
  );
}

function Browsers({ subscriptions, onChanged }: { subscriptions: Subscription[]; onChanged(): void }) {
  const [busy, setBusy] = useState(false);
  const [fault, setFault] = useState<string | null>(null);
  const isOn = canPush && Notification.permission === "granted" && subscriptions.some((each) => each.current);

  async function start() {
    if (busy) return;
    setBusy(true);
    setFault(await turnOn());
    setBusy(false);
  }

  async function stop({ id, current }: Subscription) {
    const { problem } = await call("DELETE", `push/subscriptions/${id}`);
    if (problem && problem.status !== 404) return setFault(explain(problem));
    setFault(null);
    if (current && canPush) await turnOff().catch(() => undefined);
    onChanged();
  }

  return (
    <div class="form panel-body">
      <p>{words.purpose}</p>
      {!canPush && <p class="note warn">{words.unable}</p>}
      {isOn && <p class="note good">{words.isOn}</p>}
      {canPush && !isOn && (
        <button class="button primary" aria-disabled={busy} onClick={start}>
          {words.turnOn}
        </button>
      )}
      {fault && (
        <p class="note bad" role="alert">
          {fault}
        </p>
      )}
      {subscriptions.map((each) => {
        const name = each.current ? words.thisBrowser : each.name;
        return (
          <div class="subscription" key={each.id}>
            <p>
              <strong>{name}</strong>
              <span class="hint">{words.renewed(moment(each.renewed))}</span>
            </p>
            <button class="button small" aria-label={`${words.turnOff}: ${name}`} onClick={() => stop(each)}>
              {words.turnOff}
            </button>
          </div>
        );
      })}
    </div>
  );
}

function Choices({ saved }: { saved: Topic[] }) {
  const [muted, setMuted] = useState(saved);
  const [saving, setSaving] = useState(false);

  /** One at a time, so that an older choice never lands after a newer one. */
  async function togglePush(topic: Topic) {
    const next = toggled(muted, topic);
    setMuted(next);
    setSaving(true);
    const { problem } = await call("PUT", "push", { muted: next });
    setSaving(false);
    if (!problem) return;
    setMuted(muted);
    toast({ tone: "bad", title: t.common.notSaved, text: explain(problem) });
  }

  function toggleSound(topic: Topic) {
    mutedSounds.value = toggled(mutedSounds.value, topic);
    if (!mutedSounds.value.includes(topic)) playTune(topic);
  }

  const box = (topic: Topic, way: string, off: unknown[], toggle: (topic: Topic) => void, waits = false) => (
    <td>
      <label>
        <input
          type="checkbox"
          aria-label={`${way}: ${words.topics[topic]}`}
          checked={topic === "margin" || !off.includes(topic)}
          disabled={topic === "margin"}
          onClick={(event) => (waits ? event.preventDefault() : toggle(topic))}
        />
      </label>
    </td>
  );

  return (
    <div class="form panel-body">
      <table class="topics">
        <thead>
          <tr>
            <th scope="col">{words.topic}</th>
            <th scope="col">{words.push}</th>
            <th scope="col">{words.sound}</th>
          </tr>
        </thead>
        <tbody>
          {TOPICS.map((topic) => (
            <tr key={topic}>
              <th scope="row">
                {words.topics[topic]}
                <span class="hint">{words.examples[topic]}</span>
              </th>
              {box(topic, words.push, muted, togglePush, saving)}
              {box(topic, words.sound, mutedSounds.value, toggleSound)}
            </tr>
          ))}
        </tbody>
      </table>
      <p class="hint">{words.scope}</p>
      <button class="button" onClick={() => playTune("margin")}>
        {words.listen}
      </button>
    </div>
  );
}
