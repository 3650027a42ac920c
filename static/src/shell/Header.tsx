import { boot } from "../boot";
import { account } from "../state/account";
import { businessTime, connection, exchangeUp } from "../state/link";
import { route } from "../state/route";
import { moment, t } from "../text";
import { Icon } from "../ui/Icon";
import { Logo } from "./Member";
import { DeskNav, PhoneNotices } from "./Nav";
import { SessionButtons } from "./SessionButtons";
import { ShortcutsButton } from "./Shortcuts";

export function SandboxBanner() {
  return (
    <aside class="sandbox">
      <span>
        <strong>{t.sandbox.name}</strong>
        <span class="desk-only"> · {t.sandbox.meaning}</span>
      </span>
      <span>
        {t.sandbox.time} {moment(businessTime.value)}
      </span>
    </aside>
  );
}

function LinkStatus() {
  const state = connection.value === "live" && !exchangeUp.value ? "exchangeDown" : connection.value;
  return (
    <span class="link-status" data-state={state} role="status">
      {t.link[state]}
    </span>
  );
}

function Holder() {
  return (
    <a class="holder" href="#settings" aria-current={route.value === "settings" && "page"}>
      <Icon name="settings" />
      <span class="visually-hidden">{t.nav.settings}</span>
      <span class="desk-only">
        <strong>{account.value?.name}</strong> <span class="muted">{account.value?.number}</span>
      </span>
    </a>
  );
}

export function Header() {
  return (
    <header class="header">
      <p class="brand">
        <Logo />
        <span>{boot.memberName}</span>
      </p>
      <DeskNav />
      <LinkStatus />
      <ShortcutsButton />
      <PhoneNotices />
      <Holder />
      <div class="desk-only">
        <SessionButtons look="quiet small" />
      </div>
    </header>
  );
}
