import "./notices.css";

import { useEffect, useState } from "preact/hooks";

import { ReachPanels } from "../reach/ReachPanels";
import { words } from "../reach/text";
import { isAlarming, markSeen, notices, seenUpTo } from "../state/notices";
import { subject } from "../state/route";
import { moment, t } from "../text";
import { FeedEnd } from "../ui/FeedEnd";
import { Panel } from "../ui/Panel";
import { Tag } from "../ui/Tag";

export const NoticesPage = () => (subject.value === "settings" ? <ReachPanels /> : <Notices />);

function Notices() {
  const [seenBefore] = useState(seenUpTo.peek());
  const items = notices.items.value;
  useEffect(markSeen, [items]);
  return (
    <div class="sheet">
      <a class="button to-settings" href="#notices/settings">
        {words.title}
      </a>
      <Panel title={t.notices.title}>
        <ol class="notices" tabIndex={0} aria-label={t.notices.title}>
          {items.map(({ id, kind, subject, text, time }) => (
            <li key={id}>
              <h3 class={isAlarming({ kind }) ? "down" : ""}>
                {subject} {id > seenBefore && <Tag tone="accent">{t.notices.unread}</Tag>}
              </h3>
              <time class="muted" dateTime={time}>
                {moment(time)}
              </time>
              <p>{text}</p>
            </li>
          ))}
        </ol>
        <FeedEnd feed={notices} empty={t.notices.nothing} />
      </Panel>
    </div>
  );
}
