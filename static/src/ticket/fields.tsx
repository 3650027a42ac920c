// The number fields of an order.

import { sign, step } from "../numbers/decimal";
import { valueOf } from "../numbers/reading";
import { priceText, productOf } from "../state/market";
import { t } from "../text";
import { unit } from "../text/units";
import { Field } from "../ui/Field";
import { Stepper } from "../ui/Stepper";
import { distanceIn, lotsIn, marketOf, priceOut, priceReading } from "./typed";

interface Props {
  label: string;
  text: string;
  /** Once the customer has tried to send, an empty field is an error too. */
  insist: boolean;
  onText(text: string): void;
}

export function LotsField({ label, text, insist, onText }: Props) {
  const lots = lotsIn(text);
  const onStep = (direction: number) => onText(String(Math.max((lots ?? 0) + direction, 1)));
  return (
    <Field label={label} error={!lots && (insist || text) && t.typed.lots}>
      {(control) => <Stepper {...{ label, control, text, onText, onStep }} inputMode="numeric" />}
    </Field>
  );
}

type DistanceProps = Omit<Props, "insist"> & { contract: string; hint: string | false };

export function DistanceField({ contract, label, text, hint, onText }: DistanceProps) {
  const distance = distanceIn(text);
  return (
    <Field
      label={label}
      hint={distance ? t.typed.understood(priceText(contract, distance)) : hint}
      error={!distance && text.trim() && t.exits.needDistance}
    >
      {(control) => (
        <input
          {...control}
          class="input"
          inputMode="decimal"
          autocomplete="off"
          value={text}
          onInput={(event) => onText(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

export function TrailField(props: Omit<DistanceProps, "label" | "hint">) {
  return <DistanceField {...props} label={t.order.trail} hint={t.ticket.trailAdvice} />;
}

export function PriceField({
  contract,
  label,
  text,
  insist,
  hint,
  onText,
}: Props & { contract: string; hint?: string | false }) {
  const product = productOf(contract);
  const reading = priceReading(contract, text);
  const price = valueOf(reading);
  const market = marketOf(contract);

  function onStep(direction: 1 | -1) {
    const from = price ?? market;
    if (product && from !== null) onText(priceOut(contract, step(from, product.tick_size, direction)));
  }

  const question = reading.kind === "ambiguous" && (
    <span class="question">
      {t.typed.ambiguous}
      {reading.values.map((value) => (
        <button type="button" class="button small" onClick={() => onText(priceOut(contract, value))}>
          {priceOut(contract, value)}
        </button>
      ))}
    </span>
  );
  const unreadable = reading.kind === "unreadable" || (reading.kind === "empty" && insist);
  const echo =
    price !== null && t.typed.understood(`${priceText(contract, price)} ${unit(product?.quote_unit ?? "")}`);
  // A phone's number pad has no minus, and a market at or below zero needs one.
  const inputMode = market !== null && sign(market) <= 0 ? "text" : "decimal";
  return (
    <Field label={label} hint={echo || hint} error={question || (unreadable && t.typed.price)}>
      {(control) => <Stepper {...{ label, control, inputMode, text, onText, onStep }} />}
    </Field>
  );
}
