import { useState } from "preact/hooks";

import type { Enrolment, RecoveryCodes, SecondFactor as Factor } from "../api/logins";
import { count, t } from "../text";
import { Fact } from "../ui/Fact";
import { LoadFailed } from "../ui/FeedEnd";
import { Tag } from "../ui/Tag";
import { useResource } from "../ui/useResource";
import { ProofForm } from "./ProofForm";
import { security } from "./text";

type Act = "begin" | "renew" | "remove";

function Standing({ onAct }: { onAct(act: Act): void }) {
  const { value: factor, problem, retry } = useResource<Factor>("auth/otp");
  if (!factor) return problem ? <LoadFailed retry={retry} /> : <p class="empty">{t.common.loading}</p>;
  const acts: Act[] = factor.enrolled ? ["renew", "remove"] : ["begin"];
  return (
    <div class="form panel-body">
      <p class="muted">{security.purpose}</p>
      <dl class="facts ruled">
        <Fact label={t.common.status}>
          {factor.enrolled ? <Tag tone="good">{security.on}</Tag> : <Tag tone="warn">{security.off}</Tag>}
        </Fact>
        {factor.enrolled && <Fact label={security.codesLeft}>{count(factor.recovery_codes_left)}</Fact>}
      </dl>
      <div class="button-row">
        {acts.map((act) => (
          <button class={act === "begin" ? "button primary" : "button"} onClick={() => onAct(act)}>
            {security.acts[act]}
          </button>
        ))}
      </div>
    </div>
  );
}

function Key({ of }: { of: Enrolment }) {
  return (
    <>
      <p>{security.scan}</p>
      <img class="qr-code" src={of.qr_code} alt={security.qrCode} width={220} height={220} />
      <code class="secret">{of.secret}</code>
      <a class="button phone-only" href={of.uri}>
        {security.openApp}
      </a>
    </>
  );
}

function Codes({ codes, onDone }: { codes: string[]; onDone(): void }) {
  return (
    <div class="form panel-body">
      <p class="note warn" role="alert">
        {security.keep}
      </p>
      <pre class="secret">{codes.join("\n")}</pre>
      <button class="button primary" onClick={onDone}>
        {security.saved}
      </button>
    </div>
  );
}

export function SecondFactor() {
  const [step, setStep] = useState<Act | Enrolment | RecoveryCodes | null>(null);
  const rest = () => setStep(null);
  if (!step) return <Standing onAct={setStep} />;
  if (typeof step === "string") {
    const path = { begin: "auth/otp", renew: "auth/otp/recovery-codes", remove: "auth/otp/remove" }[step];
    return (
      <ProofForm<Enrolment | RecoveryCodes>
        key={step}
        path={path}
        asks={step === "begin" ? "password" : "both"}
        label={step === "begin" ? security.next : security.acts[step]}
        onDone={step === "remove" ? rest : setStep}
        onBack={rest}
      >
        <p>{security.advice[step]}</p>
      </ProofForm>
    );
  }
  if ("recovery_codes" in step) return <Codes codes={step.recovery_codes} onDone={rest} />;
  return (
    <ProofForm<RecoveryCodes>
      key="confirm"
      path="auth/otp/confirm"
      asks="code"
      label={security.turnOn}
      onDone={setStep}
      onBack={rest}
    >
      <Key of={step} />
    </ProofForm>
  );
}
