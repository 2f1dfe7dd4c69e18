// The parts of the page that only `elaalab serve` has: campaign files, the queue and the recordings.
import { addressOf, byId, call, count, make } from "./common.js";

const RESUMABLE = { interrupted: "Resume", stopped: "Resume", failed: "Resume", held: "Start" };

/** @param {string} id @param {HTMLElement[]} rows @param {string} otherwise */
function fill(id, rows, otherwise) {
  byId(id).replaceChildren(...(rows.length > 0 ? rows : [make("tr", {}, make("td", { className: "note" }, otherwise))]));
}

/** @param {string} title @param {?string} note @param {...(Node|string)} actions @returns {HTMLElement} */
const row = (title, note, ...actions) =>
  make("tr", {}, make("td", {}, title, make("p", { className: "note" }, note ?? "")), make("td", { className: "actions" }, ...actions));

/**
 * @param {string} text
 * @param {string} method
 * @param {string} route
 * @param {() => object} [body]
 * @returns {HTMLElement}
 */
const button = (text, method, route, body) => make("button", { onclick: () => call(method, route, body?.()) }, text);

/** @param {string} text @param {string} route @param {string} path @returns {HTMLElement} */
const link = (text, route, path) => make("a", { href: addressOf(route, path), target: "_blank" }, text);

function recordingRow(/** @type {any} */ file) {
  const size = file.bytes < 1e6 ? `${Math.ceil(file.bytes / 1e3)} kB` : `${(file.bytes / 1e6).toFixed(1)} MB`;
  const facts = [
    new Date(file.modified).toLocaleString(),
    `${count(file.elements, "element")} × ${count(file.frequencies, "tone")} × ${count(file.snapshots, "snapshot")}`,
    size,
    ...(file.warnings > 0 ? [count(file.warnings, "warning")] : []),
  ];
  const report = file.report ? [link("Report", "files", file.report)] : [];
  if (file.page) report.push(link("Its page", "files", file.page));
  return row(file.path, facts.join(" · "), ...report, link("Estimate", "reports", file.path), link("Download", "files", file.path));
}

function jobRow(/** @type {any} */ job) {
  const badge = make("span", { className: "badge" }, job.state);
  badge.dataset.state = job.state;
  const again = job.state in RESUMABLE ? [button(RESUMABLE[/** @type {keyof RESUMABLE} */ (job.state)], "POST", `queue/${job.id}/resume`)] : [];
  const remove = job.state === "running" ? [] : [button("Remove", "DELETE", `queue/${job.id}`)];
  return row(`${job.campaign} → ${job.out}${job.unattended ? " (unattended)" : ""}`, job.error, badge, ...again, ...remove);
}

async function showFolder() {
  const [campaigns, recordings] = await Promise.all([call("GET", "campaigns"), call("GET", "recordings")]);
  const campaignRow = (/** @type {any} */ { path }) =>
    row(path, null, link("View", "files", path), button("Queue", "POST", "queue", () => ({ campaign: path, unattended: byId("unattended").checked })));
  fill("campaigns", (campaigns ?? []).map(campaignRow), "There are none in this folder. `elaalab init` writes one.");
  fill("recordings", (recordings ?? []).map(recordingRow), "There are none in this folder yet.");
}

/** @param {any[]} jobs */
export function showQueue(jobs) {
  byId("service").hidden = false;
  fill("jobs", jobs.map(jobRow), "Nothing is queued.");
  showFolder();
}

byId("refresh").onclick = showFolder;
