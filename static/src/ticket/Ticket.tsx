import { useEffect, useRef } from "preact/hooks";

import { productOf, selected } from "../state/market";
import { t } from "../text";
import { ContractFacts, ContractHead } from "./ContractHead";
import { OrderForm } from "./OrderForm";

export function Ticket() {
  const contract = selected.value;
  const product = contract && productOf(contract);
  const scroller = useRef<HTMLDivElement>(null);
  // Another contract starts from the top, where its name is.
  useEffect(() => void scroller.current?.scrollTo(0, 0), [contract]);
  return (
    <section class="panel ticket" aria-label={t.ticket.title}>
      {product ? (
        <div ref={scroller} class="scroll">
          <ContractHead contract={contract} product={product} />
          <OrderForm key={contract} contract={contract} />
          <ContractFacts contract={contract} product={product} />
        </div>
      ) : (
        <p class="empty">{t.ticket.choose}</p>
      )}
    </section>
  );
}
