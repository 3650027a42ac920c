// Requests that must count once however often they are sent: orders and withdrawals.

import { signal } from "@preact/signals";

import type { Result } from "./client";

/** Longer than any double click. */
const REPEAT_MS = 1_000;

function newKey(): string {
  // crypto.randomUUID is missing where a page is served over plain HTTP.
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) =>
    byte.toString(16).padStart(2, "0"),
  ).join("");
}

/** Gives each distinct body one idempotency key, and keeps it until the server's verdict has been seen. */
export class Once<Body extends object, Value> {
  private readonly keys = new Map<string, string>();
  private readonly unanswered = signal<readonly string[]>([]);
  /** "resting" lasts a moment after a verdict, so the second half of a double click starts nothing. */
  readonly phase = signal<"ready" | "sending" | "resting">("ready");

  constructor(private readonly request: (body: Body, key: string) => Promise<Result<Value>>) {}

  /** Whether this body was sent and may or may not have been acted on. */
  isInDoubt(body: Body | null): boolean {
    return this.unanswered.value.includes(JSON.stringify(body));
  }

  /** Null when the click came too soon after another to be a request of its own. */
  async send(body: Body): Promise<Result<Value> | null> {
    if (this.phase.value !== "ready") return null;
    const name = JSON.stringify(body);
    const key = this.keys.get(name) ?? newKey();
    this.keys.set(name, key);
    this.phase.value = "sending";

    const result = await this.request(body, key);
    const status = result.problem?.status;
    const others = this.unanswered.value.filter((each) => each !== name);
    // Any other status (a rate limit, say) tells nothing about an earlier try, so the key stays.
    if (status === undefined || status === 422) {
      this.keys.delete(name);
      this.unanswered.value = others;
    } else if (status === 0 || status >= 500) {
      this.unanswered.value = [...others, name];
    }
    this.phase.value = "resting";
    setTimeout(() => (this.phase.value = "ready"), REPEAT_MS);
    return result;
  }
}
