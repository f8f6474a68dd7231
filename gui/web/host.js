// @ts-check
// What the program asks of the browser. gui/src/model/host.rs declares the same functions.

import * as storage from "./storage.js";
import * as program from "./unosim.js";

/** As large as a zip may be. */
const FILE_LIMIT_MIB = 256;

/** @type {storage.Change[]} */
let changes = [];

/**
 * @param {string} path
 * @param {Uint8Array | undefined} bytes
 * @param {boolean} isFolder
 */
export function noteChange(path, bytes, isFolder) {
  changes.push([path, isFolder ? "folder" : bytes]);
}

export function storeChanges() {
  storage.write(changes).catch(storageFailed);
  changes = [];
}

/** @param {Error | null} error */
export function storageFailed(error) {
  const isFull = error?.name === "QuotaExceededError";
  const cause = isFull ? "The browser's storage is full." : `The browser says: ${error?.message}`;
  program.report("Your work is not being kept. Download it before you leave.", cause);
}

/** @param {string} title */
export function setTitle(title) {
  document.title = title;
}

/** @param {string} fragment */
export function showLink(fragment) {
  const dialog = /** @type {HTMLDialogElement} */ (document.getElementById("share"));
  const link = /** @type {HTMLTextAreaElement} */ (document.getElementById("link"));
  const copy = /** @type {HTMLButtonElement} */ (document.getElementById("copy"));
  link.value = `${location.origin}${location.pathname}#${fragment}`;
  copy.textContent = "Copy";
  copy.onclick = () => {
    link.select();
    // The newer way to the clipboard is missing on a host without HTTPS.
    copy.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  };
  dialog.showModal();
}

/**
 * @param {string} name
 * @param {Uint8Array<ArrayBuffer>} bytes
 */
export function download(name, bytes) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @type {HTMLInputElement} Kept, since one that is collected while its dialog is open gives no files. */
let input;

/** @param {boolean} several */
export function pickFiles(several) {
  input = document.createElement("input");
  input.type = "file";
  input.multiple = several;
  input.onchange = () => receive([...(input.files ?? [])]);
  input.click();
}

/**
 * Hands the program files that belong together.
 * @param {File[]} files
 */
export async function receive(files) {
  const contents = [];
  for (const file of files) {
    const isTooLarge = file.size > FILE_LIMIT_MIB * 2 ** 20;
    const bytes = isTooLarge ? undefined : await file.arrayBuffer().catch(() => undefined);
    if (!bytes) {
      const cause = isTooLarge
        ? `it is larger than the limit of ${FILE_LIMIT_MIB} MiB`
        : "it can't be read; if it is a folder, zip it";
      return program.report("The file was not opened", `${file.name}: ${cause}`);
    }
    contents.push(new Uint8Array(bytes));
  }
  if (files.length > 0) {
    program.receive(files.map((file) => file.name), contents);
  }
}
