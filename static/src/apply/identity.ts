import { isOfAnotherYear } from "./citizen-id";
import { field, remark, text } from "./page";

export const hasCitizenId = (form: HTMLFormElement) => field(form, "id_kind").value === "citizen_id";

/** Warns of a citizen id that does not match the year of birth. The form can still be sent. */
export function watchIdentity(form: HTMLFormElement): void {
  function check(): void {
    const born = field(form, "date_of_birth");
    const differs = hasCitizenId(form) && isOfAnotherYear(field(form, "id_number").value, born.value);
    remark(born, differs ? text("otherYear") : undefined);
  }
  check();
  form.addEventListener("change", check);
}
