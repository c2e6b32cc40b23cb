// Conveniences only: every job can be done without this script. All markup comes from the server's templates.

const one = (selector, within = document) => within.querySelector(selector);
const say = (words) => (one("#status").textContent = words);
const STOPPED = "clausewise has stopped. Start it again, then try once more.";
let hasUnsaved = false;

const parsed = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");

async function ask(address) {
  const response = await fetch(address).catch(() => Promise.reject(new Error(STOPPED)));
  if (!response.ok) throw new Error(one(".faults", await parsed(response))?.textContent ?? STOPPED);
  return response;
}

// Files

function take(input) {
  const limit = Number(document.body.dataset.limit);
  if ([...input.files].reduce((bytes, file) => bytes + file.size, 0) > limit) {
    input.value = "";
    say(`That is larger than the limit of ${limit / 1e6} MB.`);
  } else if ("sends" in input.dataset && input.files.length) {
    input.form.requestSubmit();
  }
}

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    const input = one("[type=file]", event.target.closest("label") ?? document) ?? one("[type=file]");
    if (type !== "drop" || !input) return;
    if (event.dataTransfer.files.length > 1 && !input.multiple) return say("Choose one file at a time.");
    input.files = event.dataTransfer.files;
    take(input);
  });
}

// A download is fetched, so that the page can say that it is on its way, or why it is not.
async function download(link) {
  say("Preparing the file…");
  const response = await ask(link.href);
  const [, plain, encoded] = response.headers.get("Content-Disposition").match(/filename="?([^";]*)(?:.*''(.*))?/);
  const name = encoded ? decodeURIComponent(encoded) : plain;
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  say(`Downloaded ${name}.`);
  setTimeout(() => one("#status").textContent.includes(name) && say(""), 5000);
}

// Long work

async function follow(bar) {
  const { done, share } = await (await ask(bar.dataset.from)).json();
  if (share) bar.value = share;
  return done ? location.reload() : follow(bar);
}

async function openWorking(details) {
  const address = details.dataset.from;
  delete details.dataset.from;
  const holder = one("div", details);
  holder.textContent = "Working it out…";
  await ask(address).then(
    async (response) => holder.replaceChildren(...one("#detail", await parsed(response)).childNodes),
    (error) => (holder.textContent = error.message),
  );
}

// Tables of controls behave as a spreadsheet does: Enter moves down, and a pasted column fills downwards.

function below(input) {
  const name = input.name.replace(/\/(\d+)(\/[^/]+)$/, (_, row, fact) => `/${Number(row) + 1}${fact}`);
  return input.closest(".grid") && name !== input.name ? input.form.elements[name] : null;
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") say("");
  const next = event.key === "Enter" && event.target.matches("input") && below(event.target);
  if (!next) return;
  event.preventDefault();
  next.focus();
});

document.addEventListener("paste", (event) => {
  const lines = event.clipboardData.getData("text").replace(/\r?\n$/, "").split(/\r?\n/);
  if (lines.length < 2 || !event.target.matches(".grid input")) return;
  event.preventDefault();
  const inputs = [event.target];
  while (inputs.length < lines.length && below(inputs.at(-1))) inputs.push(below(inputs.at(-1)));
  if (inputs.length < lines.length) return say(`That is ${lines.length} values, and there is room for ${inputs.length}.`);
  inputs.forEach((input, place) => (input.value = lines[place].trim()));
  hasUnsaved = true;
});

// Wiring

document.addEventListener("change", ({ target }) => {
  if (target.type === "file") take(target);
  if ("explains" in target.dataset) one(".aside", target.closest("td")).textContent = target.selectedOptions[0].title;
});
document.addEventListener("input", ({ target }) => (hasUnsaved ||= Boolean(target.closest("[data-guarded]"))));
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.asks;
  if (question && !confirm(question)) return event.preventDefault();
  if ("guarded" in event.target.dataset) hasUnsaved = false;
  if (one("[type=file]", event.target)?.files.length) say("Reading the file…");
});
document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (link?.hash === "#wanted") {
    event.preventDefault();
    one("[aria-invalid]")?.focus();
  } else if (link && "download" in link.dataset) {
    event.preventDefault();
    download(link).catch((error) => say(error.message));
  }
});
document.addEventListener("toggle", ({ target }) => target.dataset.from && openWorking(target), true);
window.addEventListener("beforeunload", (event) => hasUnsaved && event.preventDefault());
window.addEventListener("pageshow", () => say(""));

const changed = document.getElementById(one("[data-focus]")?.dataset.focus);
(changed ? one("input:not([type=hidden]), select, button", changed) : one("#attention, #news"))?.focus();
if (one("progress")) follow(one("progress")).catch((error) => say(error.message));
