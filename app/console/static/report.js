// A report has no server to filter it, so rows that lack the text are hidden here.
const parts = [...document.querySelectorAll("[data-find]")].map((part) => ({
  part,
  text: part.textContent.toLowerCase(),
}));
document.getElementById("find").addEventListener("input", (event) => {
  const wanted = event.target.value.trim().toLowerCase();
  for (const { part, text } of parts) part.hidden = !text.includes(wanted);
});

// A click on a bar picks out its order's lots, and another click lets them go.
const bars = [...document.querySelectorAll("[data-order]")];
let picked = null;
document.querySelector(".gantt")?.addEventListener("click", ({ target }) => {
  const order = target.closest("[data-order]")?.dataset.order ?? null;
  picked = order === picked ? null : order;
  for (const bar of bars) bar.classList.toggle("faint", picked !== null && bar.dataset.order !== picked);
});
