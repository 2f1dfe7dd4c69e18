// Follows the server's events, and sends it the operator's wishes.
import { drawPicture, drawSweep } from "./charts.js";
import { addressOf, byId, call, count, fixed, make, say } from "./common.js";
import { showQueue } from "./service.js";

const STEERABLE = ["connecting", "measuring", "paused", "waiting"], OVER = ["idle", "done", "stopped", "failed"];

/** The last value of each topic. @type {Record<string, any>} */
const latest = {};

/** @param {?number} seconds @returns {string} */
function duration(seconds) {
  if (seconds === null) return "–";
  const minutes = Math.round(seconds / 60);
  return seconds < 90 ? `${Math.round(seconds)} s` : minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** @param {number[]} visibility @returns {string} Such as "11-14, 20". */
function blocked(visibility) {
  const flags = visibility.map((probability) => (probability < 0.5 ? "b" : ".")).join("");
  const runs = [...flags.matchAll(/b+/g)].map(({ index, 0: run }) => (run.length > 1 ? `${index + 1}-${index + run.length}` : `${index + 1}`));
  return runs.length > 12 ? `${runs.slice(0, 12).join(", ")}, …` : runs.join(", ") || "none";
}

/** A tracked path's own visibility is that of most snapshots, so a passing shadow shows only in the snapshots. */
function blockedIn(/** @type {any} */ { paths, snapshots = [] }, /** @type {number} */ index) {
  const shadowed = snapshots.filter((/** @type {any} */ snapshot) => blocked(snapshot.paths[index].visibility) !== "none").length;
  const mostly = blocked(paths[index].visibility);
  return shadowed === 0 ? mostly : `in ${shadowed} of ${count(snapshots.length, "snapshot")}${mostly === "none" ? "" : `, mostly ${mostly}`}`;
}

/** @param {string} elements */
async function measureAgain(elements) {
  say("again-note", (await call("POST", "again", { elements })) && `Will measure ${elements} again at the end of this point.`);
}

function showStatus(/** @type {any} */ status) {
  const { state, done, total } = status;
  byId("name").textContent = status.campaign ?? "No campaign yet";
  byId("state").textContent = byId("state").dataset.state = state;
  document.title = status.campaign ? `${state === "measuring" ? `${Math.floor((100 * done) / total)} %` : state} · ${status.campaign}` : "ElaaLab";
  byId("pause").disabled = !STEERABLE.includes(state) || status.paused;
  byId("resume").disabled = !status.paused;
  byId("stop").disabled = OVER.includes(state) || state === "stopping";
  byId("run").hidden = state === "idle";
  byId("run").classList.toggle("over", !STEERABLE.includes(state));
  byId("sweeps").textContent = `${done} of ${total}`;
  byId("left").textContent = duration(OVER.includes(state) || state === "stopping" || status.stalled ? null : status.seconds_left);
  byId("wait").hidden = !status.begins_at || !STEERABLE.includes(state);
  byId("wait-left").textContent = duration(status.seconds_to_begin);
  byId("wait-end").textContent = status.begins_at ? `until the point begins, at ${new Date(status.begins_at).toLocaleString()}` : "";
  byId("last-sweep").hidden = status.seconds_since_sweep === null;
  byId("age").textContent = duration(status.seconds_since_sweep);
  say("stalled", status.stalled ? "Nothing has been stored for much longer than a step takes. Look at the instruments." : null);
  byId("point").textContent = status.point ?? "–";
  byId("point-number").textContent = status.point ? `point ${status.point_number} of ${status.points}` : "point";
  Object.assign(byId("progress"), { max: Math.max(1, total), value: done });
  byId("report").hidden = !status.report;
  byId("report").querySelector("a").href = addressOf("files", status.report ?? "");
  byId("prompt").hidden = !status.prompt;
  byId("prompt-text").textContent = status.prompt?.text ?? "";
  say("error", status.error);
  if (OVER.includes(state)) say("again-note", null);
}

function showWarnings(/** @type {any} */ { count: total, different }) {
  byId("warning-count").textContent = total === 0 ? "No warnings" : count(different.length, "warning");
  byId("warnings").hidden = total === 0;
  byId("warnings").replaceChildren(...different.toReversed().map((/** @type {any} */ { point, text, elements, time, times, points }) => {
    const when = make("time", { dateTime: time, title: new Date(time).toLocaleString() }, new Date(time).toLocaleTimeString());
    const item = make("li", {}, when, ...(point ? [make("b", {}, `${point}: `)] : []), text);
    if (times > 1) item.append(make("span", { className: "badge" }, `${times} times${points > 1 ? `, at ${points} points` : ""}`));
    const offer = () => Object.assign(byId("elements"), { value: elements }).focus();
    if (elements) item.append(make("button", { onclick: offer }, "Choose these elements"));
    return item;
  }));
}

/** The room and the statistics, as far as the estimate has them. */
function showFindings(/** @type {any} */ { walls, blockers, snapshots, statistics }) {
  const shown = (/** @type {?number} */ value, /** @type {string} */ unit, scale = 1) => (value ?? null) !== null && `${fixed(scale * value, 1)} ${unit}`;
  const placed = snapshots?.filter((/** @type {any} */ snapshot) => snapshot.blockers.length > 0).length;
  const facts = [
    [walls.length > 0 && count(walls.length, "wall"), "from mirror paths"],
    ...blockers.map((/** @type {any} */ { position_m: [x, y], width_m }) =>
      [`${fixed(x, 2)}, ${fixed(y, 2)} m`, `a blocker ${fixed(width_m, 2)} m wide`]),
    [snapshots && `${placed} of ${snapshots.length}`, "snapshots show a blocker"],
    [shown(statistics?.path_loss_db, "dB"), "path loss"],
    [shown(statistics?.delay_spread_s, "ns", 1e9), "delay spread"],
    [shown(statistics?.angular_spread_deg, "°"), "angular spread"],
    [shown(statistics?.k_factor_db, "dB"), "K-factor"],
    [shown(statistics?.diffuse_share, "%", 100), "diffuse share"],
  ];
  byId("findings").replaceChildren(...facts.filter(([value]) => value)
    .map(([value, meaning]) => make("div", {}, make("dt", {}, value), make("dd", {}, meaning))));
}

function showEstimate(/** @type {any} */ estimate) {
  byId("estimate").hidden = !estimate;
  if (!estimate) return;
  byId("estimate-kind").textContent = estimate.final ? "Final estimate" : "Estimate so far";
  byId("estimate-name").textContent = `${estimate.point}: ${fixed(100 * estimate.explained, 1)} % of the energy explained`;
  byId("paths").replaceChildren(...estimate.paths.map((/** @type {any} */ path, /** @type {number} */ index) => make(
    "tr", {},
    make("th", {}, make("i", { className: `path${index}` }), `${index + 1} ${path.kind}`),
    ...[fixed(path.angle_deg, 2), fixed(path.range_m, 3), fixed(path.position_sigma_m, 4), fixed(20 * Math.log10(path.gain_abs), 1)]
      .map((text) => make("td", {}, text)),
    make("td", { className: "text" }, blockedIn(estimate, index)))));
  showFindings(estimate);
  const unseen = estimate.warnings.filter((/** @type {string} */ text) =>
    !latest.warnings?.different.some((/** @type {any} */ shown) => shown.text === text));
  byId("estimate-warnings").hidden = unseen.length === 0;
  byId("estimate-warnings").replaceChildren(...unseen.map((/** @type {string} */ text) => make("li", {}, text)));
}

function showFigure(/** @type {any} */ figure) {
  byId("figure").hidden = !figure?.svg;
  if (figure?.svg) byId("figure").src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(figure.svg)}`;
}

function showCharts() {
  const { sweep, picture } = latest;
  byId("sweep-name").textContent = sweep ? `element ${sweep.element}, snapshot ${sweep.snapshot}, uncalibrated` : "";
  for (const [canvas, draw, value] of [[byId("sweep"), drawSweep, sweep], [byId("picture"), drawPicture, picture]]) {
    canvas.parentElement.hidden = !sweep;
    if (value && canvas.clientWidth > 0) draw(canvas, value);
    else canvas.width = 0;
  }
}

/** Says that the page is no longer live. @param {string} reason */
function goOffline(reason) {
  say("offline", reason);
  ["pause", "resume", "stop"].forEach((id) => (byId(id).disabled = true));
  byId("report").hidden = byId("prompt").hidden = byId("wait").hidden = byId("last-sweep").hidden = true;
}

/** The browser reconnects by itself, so the page comes back with a restarted server. */
function listen() {
  const events = new EventSource("api/events");
  const shows = {
    status: showStatus, warnings: showWarnings, estimate: showEstimate, figure: showFigure,
    queue: showQueue, sweep: showCharts, picture: showCharts,
  };
  for (const [topic, show] of Object.entries(shows)) {
    events.addEventListener(topic, (event) => show((latest[topic] = JSON.parse(event.data))));
  }
  events.onopen = () => say("offline", null);
  events.onerror = () => byId("offline").hidden
    && goOffline("There is no contact with the server, so what is shown may be out of date. Trying again.");
  events.addEventListener("end", () => goOffline(latest.queue
    ? "The service has ended."
    : "The run is over and its server has closed. Its recordings, and its report if it finished, are in its folder."));
}

for (const action of ["pause", "resume"]) byId(action).onclick = () => call("POST", action);
byId("stop").onclick = () => confirm("Stop the campaign? Every sweep so far is kept, and it can be resumed.") && call("POST", "stop");
byId("prompt").onsubmit = () => (call("POST", "confirm", { prompt: latest.status.prompt.id }), false);
byId("again").onsubmit = () => (measureAgain(byId("elements").value), false);
new ResizeObserver(showCharts).observe(byId("run"));

// The server has put any token into a cookie, so it need not stay in the address bar.
history.replaceState(null, "", location.pathname);
listen();
