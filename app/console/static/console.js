// The pages work without this script. It adds confirmations, offers a field's units, and follows
// a running job.
document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.querySelector("[data-units]")?.addEventListener("change", ({ target, currentTarget }) => {
  if (target.list) {
    // One time zone is offered for the other sheets that still have none.
    for (const other of currentTarget.querySelectorAll("[list=zones]")) other.value ||= target.value;
  }
  if (!target.dataset.kind) return;
  const units = JSON.parse(currentTarget.dataset.units)[target.dataset.kind][target.value] ?? [];
  const choice = target.closest("tr").querySelector("[name$='.unit']");
  choice.replaceChildren(new Option("As the sheet says", ""), ...units.map((u) => new Option(u)));
  choice.hidden = units.length < 2;
  target.classList.toggle("unread", ["", "-"].includes(target.value));
});

const watched = document.querySelector("[data-watch]");
const element = (id) => document.getElementById(id);
let samples = [];

function show(job) {
  Object.assign(element("status").firstElementChild, {
    textContent: job.status,
    className: `status ${job.status}`,
  });
  element("progress").value = job.progress;
  if (job.best_cost === null) return;
  const cost = Number(job.best_cost);
  element("best").textContent = cost.toLocaleString("en", { minimumFractionDigits: 2 });
  element("placed").textContent = `${job.orders_placed} of ${job.orders} orders placed`;
  // Plans that place other orders cannot be compared by cost, so the line starts again.
  samples = samples.filter((sample) => sample.placed === job.orders_placed);
  samples.push({ cost, placed: job.orders_placed, x: 100 * job.progress });
  const costs = samples.map((sample) => sample.cost);
  const [top, bottom] = [Math.max(...costs), Math.min(...costs)];
  const y = (sample) => 2 + (26 * (top - sample.cost)) / (top - bottom || 1);
  const steps = samples.map((sample) => `H${sample.x}V${y(sample)}`).join("");
  element("fall").setAttribute("d", `M${samples[0].x} ${y(samples[0])}${steps}`);
  if (samples.length > 2000) samples = samples.filter((_, index) => index % 2 === 0);
}

async function follow() {
  try {
    const answer = await fetch(`${watched.dataset.watch}/progress`);
    if (answer.redirected) return location.assign(answer.url);
    const job = await answer.json();
    if (job.finished_at) return location.replace(watched.dataset.watch);
    show(job);
    setTimeout(follow, 400);
  } catch {
    setTimeout(follow, 3000); // The server is away; the job goes on.
  }
}

if (watched) follow();
