import { sign } from "../numbers/decimal";
import { account } from "../state/account";
import { number, t, vnd } from "../text";
import { Fact } from "../ui/Fact";
import { Signed } from "../ui/Signed";
import { MarginGauge } from "./MarginGauge";
import { Today } from "./Today";

export function AccountStrip() {
  const figures = account.value;
  return (
    <section class="strip" aria-label={t.account.summary}>
      <dl class="equity">
        <Fact label={t.account.equity}>{vnd(figures?.equity)}</Fact>
        {figures && <Today account={figures} />}
      </dl>
      <dl class="figures">
        <Fact label={t.account.balance}>{number(figures?.balance)}</Fact>
        <Fact label={t.account.unrealized}>
          <Signed value={figures?.unrealized_pnl} />
        </Fact>
        <Fact label={t.account.required}>{number(figures?.required_margin)}</Fact>
        <Fact label={t.account.available}>
          <span class={figures && sign(figures.available) < 0 ? "down" : ""}>
            {number(figures?.available)}
          </span>
        </Fact>
      </dl>
      {figures && <MarginGauge account={figures} />}
    </section>
  );
}
