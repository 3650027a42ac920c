import { businessTime } from "../state/link";
import { Choice } from "../ui/Choice";
import { words } from "./text";

export interface Dates {
  since: string;
  until: string;
}

type Preset = keyof typeof words.periods;
const DAY_MS = 86_400_000;

export function datesOf(preset: Preset): Dates {
  const today = businessTime.peek().slice(0, 10);
  const week = new Date(Date.parse(today) - 6 * DAY_MS).toISOString().slice(0, 10);
  const since = { week, month: `${today.slice(0, 7)}-01`, year: `${today.slice(0, 4)}-01-01`, all: "" };
  return { since: since[preset], until: "" };
}

export const queryOf = (dates: Dates) =>
  String(new URLSearchParams(Object.entries(dates).filter(([, day]) => day)));

export function Period({ dates, onChange }: { dates: Dates; onChange(dates: Dates): void }) {
  const presets = Object.keys(words.periods) as Preset[];
  const chosen = presets.find((each) => queryOf(datesOf(each)) === queryOf(dates));
  return (
    <div class="period">
      <Choice
        label={words.period}
        look="segments"
        options={words.periods}
        value={chosen as Preset}
        onChange={(preset) => onChange(datesOf(preset))}
      />
      {(["since", "until"] as const).map((end) => (
        <label>
          <span class="muted">{words[end]}</span>
          <input
            class="input"
            type="date"
            max="9999-12-31"
            value={dates[end]}
            onChange={(event) => onChange({ ...dates, [end]: event.currentTarget.value })}
          />
        </label>
      ))}
      <a class="button" href={`/api/v1/performance.xlsx?${queryOf(dates)}`} download>
        {words.download}
      </a>
    </div>
  );
}
