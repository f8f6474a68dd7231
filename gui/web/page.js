// @ts-check
// Starts the program, and passes on the browser's events that egui does not.

import * as host from "./host.js";
import * as storage from "./storage.js";
import init, * as program from "./unosim.js";

/** The window's keys that a browser has uses for, such as reloading. egui sees to Ctrl+O and S. */
const KEYS = ["F1", "F3", "F5", "F6", "F10", "F11"];
const KEYS_WITH_CONTROL = ["d", "f", "y"];
/** How long the page that this one replaces may take to let go of the EEPROM. */
const HANDOVER_MS = 1000;
const BETWEEN_FRAMES_MS = 12;
/** A state of the tab's history, which outlasts a reload. */
const HAS_STOPPED = "stopped";

/**
 * @param {ArrayBuffer} wasm
 * @param {(text: string) => void} fail Covers the window with a message.
 */
export async function start(wasm, fail) {
  const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("window"));
  const [keepsEeprom] = await Promise.all([claimEeprom(), init({ module_or_path: wasm })]);
  await storage.open(restore).catch(host.storageFailed);

  const stopped = () => {
    // What was open may be the cause, and must not stop the next start too.
    history.replaceState(HAS_STOPPED, "");
    fail("unosim has stopped, by a fault of its own.\nReload the page. Your work is kept.");
  };
  const hasTrapped = (/** @type {unknown} */ error) => error instanceof WebAssembly.RuntimeError;
  addEventListener("error", (event) => hasTrapped(event.error) && stopped());
  addEventListener("unhandledrejection", (event) => hasTrapped(event.reason) && stopped());
  canvas.addEventListener("webglcontextlost", () => {
    fail("The browser has taken the graphics away.\nReload the page. Your work is kept.");
  });

  // egui smooths its own edges, and gets this context when it asks for one. Smoothing them again
  // is slow on a machine with no graphics card.
  const plain = { antialias: false, depth: false };
  if (!(canvas.getContext("webgl2", plain) ?? canvas.getContext("webgl", plain))) {
    throw new Error("this browser has no WebGL, or has it switched off");
  }

  const resumes = history.state !== HAS_STOPPED;
  history.replaceState(null, "");
  openLink();
  await program.start(canvas, keepsEeprom, resumes);
  canvas.focus();
  listen();
  setInterval(program.runBetweenFrames, BETWEEN_FRAMES_MS);
  Object.assign(window, { unosim: { widgets, serial: program.serial, seconds: program.seconds } });
}

/** @param {storage.Change} change */
function restore([path, entry]) {
  program.restore(path, entry === "folder" ? undefined : entry, entry === "folder");
}

/**
 * One tab keeps the EEPROM, so that two boards never write over each other's.
 * @returns {Promise<boolean>}
 */
function claimEeprom() {
  if (!navigator.locks) {
    return Promise.resolve(true);
  }
  return new Promise((resolve) => {
    const hold = () => new Promise(() => resolve(true));
    const options = { signal: AbortSignal.timeout(HANDOVER_MS) };
    navigator.locks.request("unosim-eeprom", options, hold).catch((error) => {
      resolve(!["TimeoutError", "AbortError"].includes(error.name));
    });
  });
}

/** The fragment is then taken off the address, so that a reload shows the user's edits. */
function openLink() {
  if (location.hash.length > 1) {
    program.openLink(location.hash.slice(1));
    history.replaceState(null, "", location.pathname + location.search);
  }
}

function listen() {
  const first = { capture: true };
  addEventListener("hashchange", openLink);
  addEventListener("keydown", keepKey, first);
  addEventListener("dragover", takeDrag, first);
  addEventListener("drop", takeDrag, first);
  addEventListener("beforeunload", (event) => {
    if (storage.hasFailed()) {
      event.preventDefault();
    }
  });
}

/** @param {KeyboardEvent} event */
function keepKey(event) {
  if ((event.ctrlKey || event.metaKey ? KEYS_WITH_CONTROL : KEYS).includes(event.key)) {
    event.preventDefault();
  }
}

/** @param {DragEvent} event */
function takeDrag(event) {
  event.preventDefault();
  event.stopPropagation();
  if (event.type === "drop") {
    host.receive([...(event.dataTransfer?.files ?? [])]);
  }
}

/**
 * What the window shows, by the names that it gives a screen reader.
 * @returns {Promise<{role: string, label: string, value: string, rect: number[]}[]>}
 */
async function widgets() {
  program.askForWidgets();
  let json;
  while ((json = program.takeWidgets()) === undefined) {
    await new Promise(requestAnimationFrame);
  }
  return JSON.parse(json);
}
