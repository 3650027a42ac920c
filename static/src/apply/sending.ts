// Sends a form without leaving the page, so that a refusal loses no file and no password.

import { field, paragraph, remark, text } from "./page";

/** Enough for four large photos on a slow connection. */
const TIMEOUT_MS = 10 * 60_000;
const TOKEN = "csrfmiddlewaretoken";

export function sendInPlace(form: HTMLFormElement, onSent?: () => Promise<void>): void {
  form.addEventListener("change", checkSize, { capture: true }); // Before anything else reads the file.
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.inert) return;
    const button = form.querySelector("button.primary")!;
    const label = button.textContent;
    form.querySelector(".failure")?.remove();
    form.inert = true;
    button.textContent = text("sending");
    const answer = await post(form).catch(() => null);
    if (answer?.sentTo) {
      await onSent?.();
      return location.replace(answer.sentTo);
    }
    form.inert = false;
    button.textContent = label;
    const marked = answer?.page.querySelector("form.application");
    if (marked) return showMistakes(form, marked);
    const cause = answer?.page.querySelector(".note.bad")?.textContent ?? text("noAnswer");
    const failure = paragraph("note bad failure", cause);
    failure.setAttribute("role", "alert");
    button.before(failure);
    focusOn(failure);
  });
}

function checkSize({ target: input }: Event): void {
  if (!(input instanceof HTMLInputElement && input.files)) return;
  const isTooLarge = (input.files[0]?.size ?? 0) > Number(text("megabytes")) * 2 ** 20;
  const fault = isTooLarge ? text("tooLarge") : "";
  input.setCustomValidity(fault);
  remark(input, fault, "wrong");
}

async function post(form: HTMLFormElement) {
  const send = () => request({ method: "POST", body: new FormData(form) });
  const answer = await send();
  if (answer.status !== 403) return answer;
  // The session that held the CSRF token has ended since the page was opened.
  field(form, TOKEN).value = field((await request({})).page, TOKEN).value;
  return send();
}

async function request(options: RequestInit) {
  const response = await fetch(location.href, { ...options, signal: AbortSignal.timeout(TIMEOUT_MS) });
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  return { status: response.status, sentTo: response.redirected && response.url, page };
}

/** Takes the server's form, with its marks and newest agreements, but keeps the inputs that it cannot fill. */
function showMistakes(form: HTMLFormElement, marked: Element): void {
  for (const each of marked.querySelectorAll("noscript")) each.remove();
  const kept = form.querySelectorAll<HTMLInputElement>("[type=file], [type=password]");
  form.replaceChildren(...marked.childNodes);
  for (const input of kept) {
    const blank = field(form, input.name);
    for (const name of ["aria-invalid", "aria-describedby"]) {
      const value = blank.getAttribute(name);
      if (value) input.setAttribute(name, value);
      else input.removeAttribute(name);
    }
    blank.replaceWith(input);
  }
  form.dispatchEvent(new Event("change"));
  focusOn(form.querySelector(".note.bad, [aria-invalid=true], .hint.wrong") ?? form);
}

function focusOn(element: HTMLElement): void {
  if (element.tabIndex < 0) element.tabIndex = -1;
  element.focus({ preventScroll: true });
  element.scrollIntoView({ block: "center" });
}
