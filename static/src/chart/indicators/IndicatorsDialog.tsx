import { useState } from "preact/hooks";

import { number } from "../../text";
import { Dialog } from "../../ui/Dialog";
import { Field } from "../../ui/Field";
import { type Chosen, fits, indicators, kindOf, type Name, NAMES, type Setting } from "./catalog";
import { words } from "./text";

const spell = (value: number) => number(String(value));

function read(text: string): number | null {
  return text.trim() ? Number(text.replace(",", ".")) : null;
}

interface Props {
  setting: Setting;
  value: number | null;
  onValue(value: number | null): void;
}

/** The chart follows each sound value as it is typed. */
function SettingField({ setting, value, onValue }: Props) {
  const [text, setText] = useState(value === null ? "" : spell(value));
  function onText(typed: string) {
    setText(typed);
    if (fits(setting, read(typed))) onValue(read(typed));
  }
  const advice = setting.isFraction ? words.between : words.wholeBetween;
  return (
    <Field
      label={words.settings[setting.name]}
      error={!fits(setting, read(text)) && advice(spell(setting.least), spell(setting.most))}
    >
      {(control) => (
        <input
          {...control}
          class="input"
          inputMode={setting.isFraction ? "decimal" : "numeric"}
          maxLength={6}
          value={text}
          onInput={(event) => onText(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

function Indicator({ name }: { name: Name }) {
  const chosen = indicators.value[name];
  const change = (to: Partial<Chosen>) =>
    (indicators.value = { ...indicators.value, [name]: { ...chosen, ...to } });
  return (
    <div class="indicator" role="group" aria-label={words.names[name]}>
      <label class="tick">
        <input type="checkbox" checked={chosen.isOn} onChange={() => change({ isOn: !chosen.isOn })} />
        {words.names[name]}
      </label>
      {chosen.isOn && (
        <div class="indicator-settings">
          {kindOf(name).settings.map((setting, index) => (
            <SettingField
              setting={setting}
              value={chosen.values[index] ?? null}
              onValue={(value) =>
                change({ values: chosen.values.map((old, at) => (at === index ? value : old)) })
              }
            />
          ))}
        </div>
      )}
    </div>
  );
}

export function IndicatorsDialog({ onClose }: { onClose(): void }) {
  return (
    <Dialog title={words.title} onClose={onClose}>
      <div class="indicators">
        {NAMES.map((name) => (
          <Indicator name={name} />
        ))}
      </div>
    </Dialog>
  );
}
