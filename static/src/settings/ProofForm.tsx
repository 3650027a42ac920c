import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

import { call, type Problem } from "../api/client";
import { boot } from "../boot";
import { t } from "../text";
import { CodeField } from "../ui/CodeField";
import { Field } from "../ui/Field";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { security } from "./text";

interface Props<Value> {
  path: string;
  asks: "password" | "code" | "both";
  label: string;
  children: ComponentChildren;
  onDone(value: Value): void;
  onBack(): void;
}

/** One step of changing the second factor: it asks for proof, and posts it to `path`. */
export function ProofForm<Value>({ path, asks, label, children, onDone, onBack }: Props<Value>) {
  const [password, setPassword] = useState("");
  const [otp, setOtp] = useState("");
  const [sending, setSending] = useState(false);
  const [problem, setProblem] = useState<Problem | null>(null);

  async function send() {
    if (sending) return;
    setSending(true);
    setProblem(null);
    const result = await call<Value>("POST", path, { password, otp });
    setSending(false);
    if (result.problem) setProblem(result.problem);
    else onDone(result.value);
  }

  return (
    <Form onSubmit={send}>
      {children}
      <input hidden readOnly autocomplete="username" value={boot.username} />
      {asks !== "code" && (
        <Field label={security.password}>
          {(control) => (
            <input
              {...control}
              class="input"
              type="password"
              autocomplete="current-password"
              value={password}
              onInput={(event) => setPassword(event.currentTarget.value)}
            />
          )}
        </Field>
      )}
      {asks !== "password" && (
        <CodeField value={otp} hint={asks === "code" ? "" : undefined} onInput={setOtp} />
      )}
      <div class="button-row">
        <button class="button primary" aria-disabled={sending}>
          {label}
        </button>
        <button type="button" class="button" onClick={onBack}>
          {t.common.back}
        </button>
      </div>
      <Outcome of={problem} />
    </Form>
  );
}
