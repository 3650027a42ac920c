// The two steps of changing an e-mail address or phone number: ask for a code, and enter it.

import { useEffect, useState } from "preact/hooks";

import { call, get, type Problem } from "../api/client";
import type { SecondFactor } from "../api/logins";
import { boot } from "../boot";
import { t } from "../text";
import { CodeField } from "../ui/CodeField";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { useResource } from "../ui/useResource";
import { Input } from "./Input";
import { words } from "./text";
import type { ContactField, PendingContact, Profile } from "./types";

const POLL_MS = 1_500;

function usePost<Value>(path: string, onDone: (value: Value) => void) {
  const [sending, setSending] = useState(false);
  const [problem, setProblem] = useState<Problem | null>(null);
  async function post(body: object) {
    if (sending) return;
    setSending(true);
    setProblem(null);
    const result = await call<Value>("POST", path, body);
    setSending(false);
    if (result.problem) setProblem(result.problem);
    else onDone(result.value);
  }
  return { sending, problem, post };
}

interface AskProps {
  field: ContactField;
  address: string;
  onSent(pending: PendingContact): void;
  onBack(): void;
}

export function AskForCode({ field, address: earlier, onSent, onBack }: AskProps) {
  const [address, setAddress] = useState(earlier);
  const [password, setPassword] = useState("");
  const [otp, setOtp] = useState("");
  const factor = useResource<SecondFactor>("auth/otp").value;
  const { sending, problem, post } = usePost(`profile/${field}`, onSent);
  const type = field === "email" ? "email" : "tel";
  return (
    <Form onSubmit={() => post({ [field]: address, password, otp })}>
      <p>{words.advice}</p>
      <Input
        label={words.fresh[field]}
        type={type}
        autocomplete={type}
        value={address}
        onInput={setAddress}
      />
      <input hidden readOnly autocomplete="username" value={boot.username} />
      <Input
        label={words.password}
        type="password"
        autocomplete="current-password"
        value={password}
        onInput={setPassword}
      />
      {factor?.enrolled && <CodeField value={otp} onInput={setOtp} />}
      <div class="button-row">
        <button class="button primary" aria-disabled={sending}>
          {words.send}
        </button>
        <button type="button" class="button" onClick={onBack}>
          {t.common.back}
        </button>
      </div>
      <Outcome of={problem} />
    </Form>
  );
}

interface EnterProps {
  pending: PendingContact;
  onDone(): void;
  onAgain(): void;
  onBack(): void;
}

export function EnterCode({ pending, onDone, onAgain, onBack }: EnterProps) {
  const [code, setCode] = useState("");
  const [status, setStatus] = useState(pending.status);
  const { sending, problem, post } = usePost(`profile/${pending.field}/confirm`, onDone);
  useEffect(() => {
    if (status !== "queued") return;
    const timer = setInterval(async () => {
      const { value } = await get<Profile>("profile");
      if (value) setStatus(value.pending.find(({ field }) => field === pending.field)?.status ?? "failed");
    }, POLL_MS);
    return () => clearInterval(timer);
  }, [status]);
  return (
    <Form onSubmit={() => post({ code })}>
      <p class={status === "failed" ? "note bad" : "note"} role="status">
        {words.states[status](pending.address)}
      </p>
      <Input
        label={words.code}
        inputMode="numeric"
        autocomplete="one-time-code"
        value={code}
        onInput={setCode}
      />
      <div class="button-row">
        <button class="button primary" aria-disabled={sending}>
          {words.confirm}
        </button>
        <button type="button" class="button" onClick={onAgain}>
          {words.again}
        </button>
        <button type="button" class="button" onClick={onBack}>
          {t.common.back}
        </button>
      </div>
      <Outcome of={problem} />
    </Form>
  );
}
