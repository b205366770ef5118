// A report has no server to filter it, so rows and charts that lack the text are hidden here.
const parts = [...document.querySelectorAll("[data-find]")].map((part) => ({
  part,
  text: part.textContent.toLowerCase(),
}));
document.getElementById("find").addEventListener("input", (event) => {
  const wanted = event.target.value.trim().toLowerCase();
  for (const { part, text } of parts) part.hidden = !text.includes(wanted);
});
