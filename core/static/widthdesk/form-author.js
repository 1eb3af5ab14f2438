// On Back, a browser fills in what was typed on the page, whoever is signed in by then.
// So once a second account has used this tab, its forms ask the browser not to.
for (const { value: author, form } of document.getElementsByName("form_author")) {
  sessionStorage.formAuthor ??= author;
  if (sessionStorage.formAuthor === author) continue;
  sessionStorage.formAuthor = "several";
  form.autocomplete = "off";
  form.reset();
}
