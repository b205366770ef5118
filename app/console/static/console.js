// The pages work without this script. It asks before what cannot be taken back, and keeps parts
// of a page up to date.
const SECONDS_BETWEEN_REFRESHES = 30;

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-print]")) print();
});

const showPrinting = () => document.querySelector("[data-print]")?.removeAttribute("hidden");
showPrinting();

// The element with this id, in the page that a request gives.
async function fetched(id, address, options) {
  const answer = await fetch(address, options);
  if (new URL(answer.url).pathname.endsWith("/sign-in")) location.assign(answer.url);
  const page = new DOMParser().parseFromString(await answer.text(), "text/html");
  const part = page.getElementById(id);
  if (!part) throw new Error(`The answer, ${answer.status}, lacks ${id}.`);
  return part;
}

// Nothing is changed under the hands of a person who is using it.
function isInUse(part) {
  const isFocused = part.contains(document.activeElement);
  const isTyping = isFocused && document.activeElement.matches(":focus-visible");
  return isTyping || part.querySelector("details.more[open]") || !getSelection().isCollapsed;
}

async function refresh() {
  const live = document.querySelector("[data-live]");
  try {
    const fresh = await fetched(live.id, location.href);
    document.title = fresh.ownerDocument.title;
    if (!isInUse(live)) live.replaceWith(fresh);
    showPrinting();
    document.getElementById("offline").hidden = true;
  } catch {
    document.getElementById("offline").hidden = false;
  }
}

if (document.querySelector("[data-live]")) {
  setInterval(refresh, 1000 * SECONDS_BETWEEN_REFRESHES);
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
}

// A notice is said once, and not again when the page is reloaded.
const here = new URL(location.href);
if (here.searchParams.has("done")) {
  here.searchParams.delete("done");
  history.replaceState(null, "", here);
  setTimeout(() => document.querySelector(".done")?.classList.add("said"), 8000);
}

const slow = document.querySelector("[data-load]");
// Where this fails, the part keeps its link to the same.
if (slow) fetched(slow.id, slow.dataset.load).then((part) => slow.replaceWith(part), () => {});

// A part of a form that follows what is typed: an order's estimate, or a quote's total.
function follow(estimate, form) {
  let [estimating, asked] = [0, 0];

  async function ask() {
    const own = ++asked;
    const body = new URLSearchParams(new FormData(form));
    const request = fetched(estimate.id, estimate.dataset.estimate, { method: "POST", body });
    const answer = await request.catch(() => null);
    if (own !== asked || !answer) return;
    estimate.replaceChildren(...answer.childNodes);
    estimate.removeAttribute("aria-busy");
  }

  form.addEventListener("input", () => {
    clearTimeout(estimating);
    asked += 1;
    estimate.setAttribute("aria-busy", "true");
    estimate.querySelector("#asking")?.remove();
    if (form.checkValidity()) estimating = setTimeout(ask, 700);
  });
}

for (const part of document.querySelectorAll("[data-estimate]")) follow(part, part.closest("form"));
