import type { ComponentChildren } from "preact";

import type { Side } from "../api/types";
import { t } from "../text";
import { openTicket } from "../ticket/draft";
import { Tag } from "../ui/Tag";

interface Props {
  contract: string;
  side: Side;
  sideName?: string;
  children?: ComponentChildren;
}

/** The first cell of a position, order or fill. The code puts the contract in the ticket. */
export function Lead({ contract, side, sideName = t.order.sides[side], children }: Props) {
  return (
    <span class="row-lead">
      <span class="row-name">
        <Tag tone={side === "buy" ? "good" : "bad"}>{sideName}</Tag>{" "}
        <button onClick={() => openTicket(contract)}>
          <strong>{contract}</strong>
        </button>
      </span>{" "}
      {children}
    </span>
  );
}
