// Calls to /api/v1, by the page's session.

import { boot } from "../boot";
import { t } from "../text";

const TIMEOUT_MS = 15_000;

export interface Problem {
  /** 0 when no answer came. */
  status: number;
  detail: string;
  errors: Record<string, string[]>;
  /** Of a preview that was refused for its size. */
  max_quantity?: number;
}

export type Result<Value> = { value: Value; problem?: never } | { value?: never; problem: Problem };

/** Never throws: every failure is a problem that can be shown. */
export async function call<Value>(
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE",
  path: string,
  body?: object,
  headers?: Record<string, string>,
): Promise<Result<Value>> {
  try {
    const response = await fetch(`/api/v1/${path}`, {
      method,
      body: body && JSON.stringify(body),
      headers: {
        "Accept-Language": boot.language,
        "Content-Type": "application/json",
        "X-CSRFToken": boot.csrfToken,
        ...headers,
      },
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (response.status === 401) location.assign("/login");
    // A customer is forbidden nothing here, unless a sign-in elsewhere has replaced the CSRF token.
    if (response.status === 403)
      return { problem: { status: 403, detail: t.common.pageExpired, errors: {} } };
    const text = await response.text();
    const answer = text ? JSON.parse(text) : {};
    if (response.ok) return { value: answer as Value };
    const { detail = t.common.noAnswer, errors = {}, max_quantity } = answer as Partial<Problem>;
    return { problem: { status: response.status, detail, errors, max_quantity } };
  } catch {
    return { problem: { status: 0, detail: t.common.noAnswer, errors: {} } };
  }
}

export const get = <Value>(path: string) => call<Value>("GET", path);

/** The problem in a sentence or two, for a place that has no field to pin each error to. */
export function explain(problem: Problem): string {
  return Object.values(problem.errors).flat().join(" ") || problem.detail;
}
