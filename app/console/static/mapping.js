// On the mapping page: offers the units of the field that is chosen.
document.querySelector("[data-units]")?.addEventListener("change", ({ target, currentTarget }) => {
  if (target.list) {
    // One time zone is offered for the other sheets that still have none.
    for (const other of currentTarget.querySelectorAll("[list=zones]")) other.value ||= target.value;
  }
  if (!target.dataset.kind) return;
  const units = JSON.parse(currentTarget.dataset.units)[target.dataset.kind][target.value] ?? [];
  const choice = target.closest("tr").querySelector("[name$='.unit']");
  choice.replaceChildren(new Option(currentTarget.dataset.noUnit, ""), ...units.map((u) => new Option(u)));
  choice.hidden = units.length < 2;
  target.classList.toggle("unread", ["", "-"].includes(target.value));
});
