// What the parts of the page share. Text from the server only ever enters the page as text nodes.

/** @param {string} id @returns {any} */
export const byId = (id) => document.getElementById(id);

/** @param {string} tag @param {object} properties @param {...(Node|string)} children @returns {HTMLElement} */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Shows an element with a text, or hides it if there is none. @param {string} id @param {?string} text */
export function say(id, text) {
  Object.assign(byId(id), { textContent: text ?? "", hidden: !text });
}

/**
 * Calls the API. A refusal is shown on the page, and gives null.
 * @param {string} method
 * @param {string} route
 * @param {object} [body]
 * @returns {Promise<any>}
 */
export async function call(method, route, body) {
  try {
    const response = await fetch(`api/${route}`, { method, body: body && JSON.stringify(body) });
    const answer = await response.json();
    if (method !== "GET" || !response.ok) say("refusal", response.ok ? null : answer.error);
    return response.ok ? answer : null;
  } catch {
    say("refusal", "The server did not answer.");
    return null;
  }
}

/** @param {string} route @param {string} path @returns {string} The address of a file of the served folder. */
export const addressOf = (route, path) => `api/${route}/${path.split("/").map(encodeURIComponent).join("/")}`;

/** @param {?number} value @param {number} decimals @returns {string} */
export const fixed = (value, decimals) =>
  value === null || !Number.isFinite(value) ? "–" : (Number(value.toFixed(decimals)) + 0).toFixed(decimals).replace("-", "−");

/** @param {number} number @param {string} noun @returns {string} */
export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
