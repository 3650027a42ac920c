import { productOf, selected } from "../state/market";
import { t } from "../text";
import { ContractFacts, ContractHead } from "./ContractHead";
import { OrderForm } from "./OrderForm";

export function Ticket() {
  const contract = selected.value;
  const product = contract && productOf(contract);
  return (
    <section class="panel ticket" aria-label={t.ticket.title}>
      {product ? (
        <div class="scroll">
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
