import { useEffect } from "preact/hooks";

/** Run `act` on this key, unless it is being typed into a field or a dialog is open. */
export function useKey(key: string, act: () => void): void {
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent) {
      const isTyping = (event.target as Element).matches(
        "textarea, input:not([type=radio], [type=checkbox])",
      );
      if (event.key === key && !isTyping && !document.querySelector("dialog[open]")) act();
    }
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  });
}
