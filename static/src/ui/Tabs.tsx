import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";

interface Tab {
  label: string;
  count?: number;
  content: ComponentChildren;
}

export function Tabs({ label, tabs }: { label: string; tabs: Tab[] }) {
  const id = useId();
  const [shown, show] = useState(0);

  function onKeyDown({ key }: KeyboardEvent) {
    const wanted = { ArrowLeft: shown - 1, ArrowRight: shown + 1, Home: 0, End: -1 }[key];
    if (wanted === undefined) return;
    const index = (wanted + tabs.length) % tabs.length;
    show(index);
    document.getElementById(`${id}-${index}`)?.focus();
  }

  return (
    <>
      <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
        {tabs.map((tab, index) => (
          <button
            id={`${id}-${index}`}
            role="tab"
            aria-selected={index === shown}
            aria-controls={id}
            tabIndex={index === shown ? 0 : -1}
            onClick={() => show(index)}
          >
            {tab.label}
            {!!tab.count && <span class="count">{tab.count}</span>}
          </button>
        ))}
      </div>
      <div key={shown} id={id} class="scroll" role="tabpanel" aria-labelledby={`${id}-${shown}`} tabIndex={0}>
        {tabs[shown]?.content}
      </div>
    </>
  );
}
