import { notices, seenUpTo } from "../state/notices";
import { translated } from "../text";
import { Icon } from "../ui/Icon";

const words = translated({ en: { read: "Read" }, vi: { read: "Xem" } });

/** The newest announcement, until the customer has opened the notices. */
export function Announcement() {
  const unread = notices.items.value.find(({ id, kind }) => kind === "announcement" && id > seenUpTo.value);
  if (!unread) return null;
  return (
    <div class="banner accent" role="status">
      <Icon name="notices" />
      <p>{unread.subject}</p>
      <a class="button small" href="#notices">
        {words.read}
      </a>
    </div>
  );
}
