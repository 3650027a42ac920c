// The member's logo and contact details.

import { boot } from "../boot";
import { t } from "../text";
import { Panel } from "../ui/Panel";

export function Logo() {
  return boot.member.logo ? (
    <img class="logo" src={boot.member.logo} alt="" height={26} />
  ) : (
    <img src="/static/web/icon.svg" alt="" width={26} height={26} />
  );
}

export function MemberContact() {
  const { address, phone, dial, email, website } = boot.member;
  if (!(address || phone || email || website)) return null;
  return (
    <div class="across">
      <Panel title={t.settings.contact}>
        <address class="contact panel-body">
          <strong>{boot.memberName}</strong>
          {address && <span>{address}</span>}
          {phone && <a href={`tel:${dial}`}>{phone}</a>}
          {email && <a href={`mailto:${email}`}>{email}</a>}
          {website && (
            <a href={website} target="_blank" rel="noreferrer">
              {website}
            </a>
          )}
        </address>
      </Panel>
    </div>
  );
}
