import { signal } from "@preact/signals";

import { notices } from "../state/notices";
import { route } from "../state/route";
import { t } from "../text";
import { useResource } from "../ui/useResource";

/** Raised whenever the customer accepts, confirms or disputes something. */
export const reviews = signal(0);

/** What the customer has put off. It is asked again at the next sign-in, or when there is more. */
const putOff = signal("");

/** Changes when what awaits the customer may have. */
export function documentsVersion(): string {
  const kinds = ["phone_order", "agreement_accepted", "data_request"];
  return `${reviews.value} ${notices.items.value.find(({ kind }) => kinds.includes(kind))?.id}`;
}

/** Asks for acceptances and confirmations in one line, so that nothing stands in the way of trading. */
export function Awaiting() {
  const { value } = useResource<{ agreements: number; phone_orders: number }>(
    "awaiting-confirmation",
    documentsVersion(),
  );
  const text = [
    value?.agreements && t.awaiting.agreements,
    value?.phone_orders && t.awaiting.phoneOrders(value.phone_orders),
  ]
    .filter(Boolean)
    .join(" ");
  if (!text || text === putOff.value || route.value === "documents") return null;
  return (
    <section class="banner accent" aria-label={t.nav.documents}>
      <p>{text}</p>
      <a class="button small" href="#documents">
        {t.awaiting.open}
      </a>
      <button class="button small quiet" onClick={() => (putOff.value = text)}>
        {t.awaiting.later}
      </button>
    </section>
  );
}
