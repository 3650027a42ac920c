// Keeps the form for as long as its tab, so that it survives a reload. Passwords are never kept.

import { forgetFiles, keepFile, keptFile } from "./files";

const DRAFT = "application";
const TYPED = "select, input:not([type=password], [type=file], [type=hidden])";

/** A tick stands only for the version of the text, and the language, that was ticked. */
const tickOf = (box: HTMLInputElement) => `${box.value} ${document.documentElement.lang}`;

/** Restores the draft, and keeps each change. Returns what forgets it. */
export function keepDraft(form: HTMLFormElement): () => Promise<void> {
  const inputs = (selector: string) => [...form.querySelectorAll<HTMLInputElement>(selector)];

  function restore(): void {
    const draft = JSON.parse(sessionStorage.getItem(DRAFT) ?? "{}") as Record<string, string>;
    for (const input of inputs(TYPED)) {
      const kept = draft[input.name];
      if (input.type === "checkbox") input.checked ||= kept === tickOf(input);
      else if (kept) input.value = kept;
    }
  }

  function keep(): void {
    const valueOf = (input: HTMLInputElement) =>
      input.type !== "checkbox" ? input.value : input.checked ? tickOf(input) : "";
    const draft = Object.fromEntries(inputs(TYPED).map((input) => [input.name, valueOf(input)]));
    sessionStorage.setItem(DRAFT, JSON.stringify(draft));
  }

  async function restoreFile(input: HTMLInputElement): Promise<void> {
    const file = await keptFile(input.name);
    if (!file || input.files?.length) return;
    const chosen = new DataTransfer();
    chosen.items.add(file);
    input.files = chosen.files;
  }

  void ifStorageWorks(restore);
  for (const input of inputs("[type=file]")) void ifStorageWorks(() => restoreFile(input));
  form.addEventListener("input", () => ifStorageWorks(keep));
  form.addEventListener("change", ({ target }) => {
    void ifStorageWorks(keep);
    if (target instanceof HTMLInputElement && target.files)
      void ifStorageWorks(() => keepFile(target.name, target.validity.valid ? target.files?.[0] : undefined));
  });
  return () =>
    ifStorageWorks(() => {
      sessionStorage.removeItem(DRAFT);
      return forgetFiles();
    });
}

async function ifStorageWorks(act: () => unknown): Promise<void> {
  try {
    await act();
  } catch {
    // The browser's storage is full or forbidden. The form then lasts as long as the page.
  }
}
