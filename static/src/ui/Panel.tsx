import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";

export function Panel({ title, children }: { title: string; children: ComponentChildren }) {
  const id = useId();
  return (
    <section class="panel" aria-labelledby={id}>
      <header class="panel-head">
        <h2 id={id}>{title}</h2>
      </header>
      {children}
    </section>
  );
}
