// Follows a running job, and shows its plan when it ends.
const watched = document.querySelector("[data-watch]");
const element = (id) => document.getElementById(id);
let samples = [];

function show(job) {
  Object.assign(element("status").firstElementChild, {
    textContent: watched.dataset[job.status],
    className: `status ${job.status}`,
  });
  element("progress").value = job.progress;
  if (job.best_cost === null) return;
  const cost = Number(job.best_cost);
  element("best").textContent = cost.toLocaleString("en", { minimumFractionDigits: 2 });
  element("placed").textContent = watched.dataset.placed.replace("{placed}", job.orders_placed);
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
    const answer = await fetch(watched.dataset.watch);
    if (answer.redirected) return location.assign(answer.url);
    const job = await answer.json();
    if (job.finished_at) return location.reload();
    // The page says so when no worker takes the job, so it is asked again now and then.
    const isStale = job.status === "queued" ? performance.now() > 40_000 : element("stalled");
    if (isStale) return location.reload();
    show(job);
    setTimeout(follow, 400);
  } catch {
    setTimeout(follow, 3000); // The server is away; the job goes on.
  }
}

if (watched) follow();
