// The texts and fields that the server put in the page.

type Text =
  | "aim"
  | "filled"
  | "megabytes"
  | "noAnswer"
  | "noCamera"
  | "noCode"
  | "otherId"
  | "otherYear"
  | "sending"
  | "tooLarge";

export const text = (name: Text) => document.getElementById("texts")!.dataset[name]!;

/** Look a field up each time: after a refusal, the form's fields are new elements. */
export const field = (form: ParentNode, name: string) =>
  form.querySelector<HTMLInputElement>(`[name="${name}"]`)!;

export function paragraph(look: string, content: string): HTMLElement {
  return Object.assign(document.createElement("p"), { className: look, textContent: content });
}

/** Shows a remark under a field, in place of the last. Without `content` it only takes the last away. */
export function remark(input: HTMLElement, content?: string, tone = "warn"): void {
  const last = input.parentElement!.querySelector(".remark");
  if (last?.textContent === content) return;
  last?.remove();
  if (!content) return;
  const next = paragraph(`hint remark ${tone}`, content);
  next.setAttribute("role", "alert");
  input.after(next);
}
