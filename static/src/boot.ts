// What the server put in the page for this script.

import type { Language } from "./numbers/spelling";

interface Boot {
  csrfToken: string;
  language: Language;
  memberName: string;
  member: Record<"logo" | "address" | "phone" | "dial" | "email" | "website", string>;
  preferences: Record<string, unknown>;
  sandbox: boolean;
  streamUrl: string;
  time: string;
  username: string;
}

export const boot = JSON.parse(document.getElementById("boot")!.textContent!) as Boot;
