import { useState } from "preact/hooks";

import { call, type Problem } from "../api/client";
import { catchUp } from "../state/sync";
import { t } from "../text";
import { Dialog } from "../ui/Dialog";
import { Form } from "../ui/Form";
import { Outcome } from "../ui/Outcome";

export function CancelAll() {
  const [asking, ask] = useState(false);
  const [problem, setProblem] = useState<Problem | null>(null);

  async function send() {
    const result = await call("POST", "orders/cancel-all", {});
    void catchUp();
    setProblem(result.problem ?? null);
    ask(!!result.problem);
  }

  return (
    <div class="button-row under-table">
      <button class="button small" onClick={() => ask(true)}>
        {t.activity.cancelAll}
      </button>
      {asking && (
        <Dialog title={t.activity.cancelAll} onClose={() => ask(false)}>
          <Form onSubmit={send}>
            <p>{t.activity.cancelAllAdvice}</p>
            <button class="button send primary">{t.activity.cancelAllConfirm}</button>
            <Outcome of={problem} />
          </Form>
        </Dialog>
      )}
    </div>
  );
}
