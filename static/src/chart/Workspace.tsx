// The chart, its tools, and trading from it. Each part is an area of the panel's grid.

import "./workspace.css";
import "./trading/trading.css";

import { useEffect } from "preact/hooks";

import type { Product } from "../api/types";
import { Ladder } from "../ladder/Ladder";
import { Plot } from "./plot/Plot";
import { showsLadder } from "./settings";
import { Toolbar } from "./Toolbar";
import { Confirmation } from "./trading/Confirmation";
import { followStakes } from "./trading/stakes";
import { TradeBar } from "./trading/TradeBar";

export function Workspace({ contract, product }: { contract: string; product: Product }) {
  useEffect(() => followStakes(contract), [contract]);
  return (
    <>
      <Toolbar contract={contract} />
      <div class="chart-body">
        <Plot key={contract} contract={contract} product={product} />
        {showsLadder.value && <Ladder key={`ladder ${contract}`} contract={contract} />}
      </div>
      <Confirmation />
      <TradeBar contract={contract} />
    </>
  );
}
