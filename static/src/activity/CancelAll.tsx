import { useState } from "preact/hooks";

import { call, type Problem } from "../api/client";
import { catchUp } from "../state/sync";
import { t } from "../text";
import { Dialog } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";

export function CancelAllDialog({ onClose }: { onClose(): void }) {
  const [problem, setProblem] = useState<Problem | null>(null);

  async function send() {
    const result = await call("POST", "orders/cancel-all", {});
    void catchUp();
    if (result.problem) setProblem(result.problem);
    else onClose();
  }

  return (
    <Dialog title={t.activity.cancelAll} onClose={onClose}>
      <Form onSubmit={send}>
        <p>{t.activity.cancelAllAdvice}</p>
        <button class="button send primary">{t.activity.cancelAllConfirm}</button>
        <Outcome of={problem} />
      </Form>
    </Dialog>
  );
}

export function CancelAll() {
  const [asking, ask] = useState(false);
  return (
    <div class="button-row under-table">
      <button class="button small" onClick={() => ask(true)}>
        {t.activity.cancelAll}
      </button>
      {asking && <CancelAllDialog onClose={() => ask(false)} />}
    </div>
  );
}
