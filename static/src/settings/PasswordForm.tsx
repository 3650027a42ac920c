import { useState } from "preact/hooks";

import { call, type Problem } from "../api/client";
import { boot } from "../boot";
import { sessionRenewing } from "../state/link";
import { Field } from "../ui/Field";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { words } from "./text";

const BLANK = { current_password: "", new_password: "", repeat: "" };

export function PasswordForm({ onChanged }: { onChanged(): void }) {
  const [typed, setTyped] = useState(BLANK);
  const [sending, setSending] = useState(false);
  const [errors, setErrors] = useState<Problem["errors"]>({});
  const [outcome, setOutcome] = useState<Problem | string | null>(null);

  async function send() {
    if (sending) return;
    const { repeat, ...body } = typed;
    setOutcome(null);
    if (repeat !== body.new_password) return setErrors({ repeat: [words.mismatch] });
    setSending(true);
    sessionRenewing.value = true;
    const { problem } = await call("POST", "auth/password", body);
    if (problem) sessionRenewing.value = false;
    setSending(false);
    setErrors(problem?.errors ?? {});
    if (!problem) {
      setTyped(BLANK);
      onChanged();
    }
    const shownByField = problem && Object.keys(problem.errors).some((name) => name in BLANK);
    if (!shownByField) setOutcome(problem ?? words.changed);
  }

  const field = (name: keyof typeof BLANK, label: string, hint?: string) => (
    <Field label={label} hint={hint} error={errors[name]?.join(" ")}>
      {(control) => (
        <input
          {...control}
          class="input"
          type="password"
          autocomplete={name === "current_password" ? "current-password" : "new-password"}
          value={typed[name]}
          onInput={({ currentTarget: { value } }) => setTyped((old) => ({ ...old, [name]: value }))}
        />
      )}
    </Field>
  );

  return (
    <Form onSubmit={send}>
      {/* Tells a password manager which login is changing. */}
      <input hidden readOnly autocomplete="username" value={boot.username} />
      {field("current_password", words.current)}
      {field("new_password", words.fresh, words.advice)}
      {field("repeat", words.repeat)}
      <button class="button send primary" aria-disabled={sending}>
        {words.password}
      </button>
      <Outcome of={outcome} />
    </Form>
  );
}
