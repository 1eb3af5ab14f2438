// Ctrl+Enter sends the request from any box.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) event.target.form?.requestSubmit();
});
// When the session has ended, the preview's answer is the sign-in page, which doesn't belong inside it.
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (!detail.xhr.responseURL.includes(detail.requestConfig.path)) {
    detail.serverResponse = '<p class="notice bad">You are signed out. Sign in again in another tab, then reload.</p>';
  }
});
