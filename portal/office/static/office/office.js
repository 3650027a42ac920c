// Conveniences only: every page works, and every check is made, without them.

// A second click on "Open the account" would replace the page that shows the password.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.matches(".o-form") || form.querySelector("[data-download]")) return;
  if (form.ariaBusy === "true") event.preventDefault();
  form.ariaBusy = "true";
});
addEventListener("pageshow", () => {
  for (const form of document.querySelectorAll(".o-form")) form.ariaBusy = null;
});
// "Back" must not bring the password to the screen again.
addEventListener("pagehide", () => document.querySelector("[data-secret]")?.replaceChildren("••••"));

document.addEventListener("click", (event) => {
  const choice = event.target.closest("[data-account]");
  if (!choice) return;
  const { account, amount } = choice.form.elements;
  account.value = choice.dataset.account;
  account.dispatchEvent(new Event("input", { bubbles: true }));
  amount?.focus();
});

document.addEventListener("change", ({ target }) => {
  // By name: `elements` also finds ids, and any field named "kind" has the id "id_kind".
  if (target.name !== "kind" || !target.form?.querySelector("[name=id_kind]")) return;
  target.form.elements.id_kind.value = target.value === "individual" ? "citizen_id" : "business_registration";
});

// Parts of a page refresh themselves, but not from under someone who is selecting or tabbing in them.
const isInUse = (part) => !getSelection().isCollapsed || part.querySelector(":focus-visible, :active");
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (!detail.target.matches("#live, [data-job]")) return;
  if (new URL(detail.xhr.responseURL).pathname.endsWith("/login/")) {
    detail.shouldSwap = false;
    location.reload();
  } else if (detail.target.id === "live" && isInUse(detail.target)) {
    detail.shouldSwap = false;
  }
});
// A tab that nobody sees asks for nothing.
document.addEventListener("htmx:confirm", (event) => {
  if (document.hidden && event.target.matches("#live, [data-job]")) event.preventDefault();
});
// Figures that have stopped coming must not pass for live ones.
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.target?.matches("#live, [data-job]")) document.body.classList.toggle("o-offline", !detail.successful);
});

// Django's chooser of groups and permissions is built as the page loads. It labels icons that have no role.
addEventListener("load", () => setTimeout(() => {
  for (const icon of document.querySelectorAll("span.help-tooltip[aria-label]")) icon.role = "img";
}));

document.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-untick]")) return;
  for (const box of target.form.querySelectorAll("table :checked")) box.checked = false;
});
