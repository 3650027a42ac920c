import { unread } from "../state/notices";
import { isTrading, route } from "../state/route";
import { t } from "../text";
import { Icon } from "../ui/Icon";

const UNDER_MORE = [
  "performance",
  "margin",
  "products",
  "statements",
  "alerts",
  "documents",
  "settings",
] as const;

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
      {(["products", "money", "performance", "statements", "alerts", "notices"] as const).map((name) => (
        <a href={`#${name}`} aria-current={route.value === name && "page"}>
          {t.nav[name]}
          {name === "notices" && <Unread />}
        </a>
      ))}
    </nav>
  );
}

export function PhoneNav() {
  const isUnderMore = UNDER_MORE.some((name) => name === route.value);
  return (
    <nav class="phone-nav phone-only" aria-label={t.nav.label}>
      {(["board", "chart", "ticket", "activity", "money", "more"] as const).map((name) => (
        <a
          href={`#${name}`}
          aria-current={(route.value === name || (name === "more" && isUnderMore)) && "page"}
        >
          <Icon name={name} />
          {t.nav[name]}
        </a>
      ))}
    </nav>
  );
}

export function PhoneNotices() {
  return (
    <a class="holder phone-only" href="#notices" aria-current={route.value === "notices" && "page"}>
      <Icon name="notices" />
      <span class="visually-hidden">{t.nav.notices}</span>
      <Unread />
    </a>
  );
}

/** The pages for which a phone's bar has no room. */
export function MorePage() {
  return (
    <div class="sheet">
      <nav class="panel more" aria-label={t.nav.more}>
        {UNDER_MORE.map((name) => (
          <a href={`#${name}`}>
            <Icon name={name} />
            {t.nav[name]}
          </a>
        ))}
      </nav>
    </div>
  );
}
