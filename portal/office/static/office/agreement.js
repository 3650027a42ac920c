// A request's fields are limited to 64 KB and its files are not, so a long text is sent as a file.
document.addEventListener("formdata", ({ target, formData }) => {
  for (const { name, value } of target.querySelectorAll("textarea")) formData.set(name, new Blob([value]), `${name}.txt`);
}, true);
