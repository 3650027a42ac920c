import { unread } from "../state/notices";
import { isTrading, route } from "../state/route";
import { t } from "../text";
import { Icon } from "../ui/Icon";

function Unread() {
  if (!unread.value) return null;
  return (
    <span class="count unread">
      {unread.value}
      <span class="visually-hidden"> {t.nav.unread}</span>
    </span>
  );
}

export function DeskNav() {
  return (
    <nav class="desk-nav desk-only" aria-label={t.nav.label}>
      <a href="#board" aria-current={isTrading(route.value) && "page"}>
        {t.nav.trade}
      </a>
      {(["products", "money", "statements", "notices"] as const).map((name) => (
        <a href={`#${name}`} aria-current={route.value === name && "page"}>
          {t.nav[name]}
          {name === "notices" && <Unread />}
        </a>
      ))}
    </nav>
  );
}

export function PhoneNav() {
  return (
    <nav class="phone-nav phone-only" aria-label={t.nav.label}>
      {(["board", "ticket", "activity", "money", "notices"] as const).map((name) => (
        <a href={`#${name}`} aria-current={route.value === name && "page"}>
          <Icon name={name} />
          {t.nav[name]}
          {name === "notices" && <Unread />}
        </a>
      ))}
    </nav>
  );
}
