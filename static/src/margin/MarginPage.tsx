import "./margin.css";

import { computed } from "@preact/signals";

import { sign } from "../numbers/decimal";
import { account, positions } from "../state/account";
import { t } from "../text";
import { PriceMoves } from "./PriceMoves";
import { words } from "./text";
import { WaysOut } from "./WaysOut";

const isShort = computed(() => sign(account.value?.shortfall ?? "0") > 0);
const isHolding = computed(() => positions.value.length > 0);
const isKnown = computed(() => account.value !== null);

export function MarginPage() {
  if (!isKnown.value) return <p class="empty">{t.common.loading}</p>;
  return (
    <div class="sheet margin-page">
      {isShort.value ? (
        <WaysOut />
      ) : (
        <p class="note good" role="status">
          {words.noCall}
        </p>
      )}
      {isHolding.value ? <PriceMoves /> : <p class="empty">{words.nothingHeld}</p>}
    </div>
  );
}
