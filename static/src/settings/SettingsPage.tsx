import "./settings.css";

import { useState } from "preact/hooks";

import { boot } from "../boot";
import { ProfilePanel } from "../profile/ProfilePanel";
import { words as reach } from "../reach/text";
import { ladderText } from "../shell/MarginGauge";
import { MemberContact } from "../shell/Member";
import { SessionButtons } from "../shell/SessionButtons";
import { account } from "../state/account";
import { chooseTheme, themeChoice } from "../state/theme";
import { t } from "../text";
import { Choice } from "../ui/Choice";
import { Fact } from "../ui/Fact";
import { Panel } from "../ui/Panel";
import { Devices } from "./Devices";
import { PasswordForm } from "./PasswordForm";
import { SecondFactor } from "./SecondFactor";
import { security, words } from "./text";

function Holder() {
  const holder = account.value;
  if (!holder) return null;
  return (
    <>
      <dl class="facts ruled">
        <Fact label={words.holder}>{holder.name}</Fact>
        <Fact label={t.settings.number}>{holder.number}</Fact>
        <Fact label={words.username}>{boot.username}</Fact>
        <Fact label={t.common.status}>{t.account.statuses[holder.status]}</Fact>
      </dl>
      <p class="note">
        <strong>{t.account.ratio}.</strong> {ladderText(holder.levels)}
      </p>
    </>
  );
}

export function SettingsPage() {
  const [passwords, setPasswords] = useState(0);
  return (
    <div class="sheet two">
      <Panel title={words.title}>
        <div class="form panel-body">
          <Holder />
          <div class="field">
            <span class="hint">{words.theme}</span>
            <Choice
              label={words.theme}
              look="segments"
              options={words.themes}
              value={themeChoice.value}
              onChange={chooseTheme}
            />
          </div>
          <a class="button" href="#notices/settings">
            {reach.title}
          </a>
          <a class="button" href="#documents">
            {t.awaiting.link}
          </a>
          <SessionButtons />
        </div>
      </Panel>
      <Panel title={words.password}>
        <PasswordForm onChanged={() => setPasswords(passwords + 1)} />
      </Panel>
      <MemberContact />
      <ProfilePanel />
      <div class="across">
        <Panel title={security.title}>
          <SecondFactor />
        </Panel>
      </div>
      <div class="across">
        <Panel title={security.devices}>
          <Devices version={passwords} />
        </Panel>
      </div>
    </div>
  );
}
