import { useState } from "preact/hooks";

import type { Problem } from "../api/client";
import { boot } from "../boot";
import { language, t } from "../text";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";
import { Input } from "./Input";
import { words } from "./text";

const TIMEOUT_MS = 60_000;

/** It fetches the file itself, since a plain link would show a refusal as raw JSON. */
async function saveFile(period: Record<string, string>): Promise<Problem | null> {
  const query = new URLSearchParams(Object.entries(period).filter(([, day]) => day));
  try {
    const response = await fetch(`/api/v1/profile/file?${query}`, {
      headers: { "Accept-Language": language },
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (!response.ok) return { errors: {}, ...(await response.json()) };
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: `${boot.username}.zip` }).click();
    setTimeout(() => URL.revokeObjectURL(href), TIMEOUT_MS);
    return null;
  } catch {
    return { status: 0, detail: t.common.noAnswer, errors: {} };
  }
}

export function DownloadForm({ onBack }: { onBack(): void }) {
  const [from, setFrom] = useState("");
  const [to, setTo] = useState("");
  const [sending, setSending] = useState(false);
  const [problem, setProblem] = useState<Problem | null>(null);

  async function send() {
    if (sending) return;
    setSending(true);
    setProblem(await saveFile({ from, to }));
    setSending(false);
  }

  return (
    <Form onSubmit={send}>
      <p>{words.period}</p>
      <Input label={words.from} type="date" value={from} onInput={setFrom} />
      <Input label={words.to} type="date" value={to} onInput={setTo} />
      <div class="button-row">
        <button class="button primary" aria-disabled={sending}>
          {words.save}
        </button>
        <button type="button" class="button" onClick={onBack}>
          {t.common.back}
        </button>
      </div>
      <Outcome of={problem} />
    </Form>
  );
}
