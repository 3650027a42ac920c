// The application form, and the form that answers staff's questions. Both also work without this script.

import { keepDraft } from "./draft";
import { watchIdentity } from "./identity";
import { offerScanner } from "./scanner";
import { sendInPlace } from "./sending";

const form = document.querySelector<HTMLFormElement>("form.application");
if (form?.hasAttribute("data-draft")) {
  sendInPlace(form, keepDraft(form));
  watchIdentity(form);
  offerScanner(form, document.querySelector(".scanner")!);
} else if (form) sendInPlace(form);
