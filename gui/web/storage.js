// @ts-check
// Keeps the program's files in IndexedDB, and tells other tabs of each change.

/** @typedef {Uint8Array | "folder" | undefined} Entry What is at a path, if anything. */
/** @typedef {[path: string, entry: Entry]} Change */

const NAME = "unosim";
const FILES = "files";
const otherTabs = new BroadcastChannel(NAME);

/** @type {IDBDatabase | undefined} */
let database;
let isFailing = false;
/** @type {Map<string, Entry>} What is not known to be stored yet, and goes with the next write. */
const unstored = new Map();

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * Gives `restore` every entry, and later those that other tabs change.
 * @param {(change: Change) => void} restore
 */
export async function open(restore) {
  const opening = indexedDB.open(NAME, 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(FILES);
  const opened = await resultOf(opening);
  const files = opened.transaction(FILES).objectStore(FILES);
  const [paths, entries] = await Promise.all([
    resultOf(files.getAllKeys()),
    resultOf(files.getAll()),
  ]);
  paths.forEach((path, index) => restore([String(path), entries[index]]));
  otherTabs.onmessage = (event) => event.data.forEach(restore);
  // Only now, so that nothing is written over files that could not be read.
  database = opened;
}

/**
 * Stores all of the changes, or none.
 * @param {Change[]} changes
 */
export async function write(changes) {
  changes.forEach(([path, entry]) => unstored.set(path, entry));
  if (!database) {
    return;
  }
  const all = [...unstored];
  try {
    await commit(database.transaction(FILES, "readwrite"), all);
  } catch (error) {
    isFailing = true;
    throw error;
  }
  isFailing = false;
  all.forEach(([path, entry]) => unstored.get(path) === entry && unstored.delete(path));
  otherTabs.postMessage(all);
}

/**
 * @param {IDBTransaction} transaction
 * @param {Change[]} changes
 */
function commit(transaction, changes) {
  const files = transaction.objectStore(FILES);
  changes.forEach(([path, entry]) => (entry ? files.put(entry, path) : files.delete(path)));
  // A page that is being closed gets no later chance.
  transaction.commit();
  return new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
}

/** Whether leaving the page would lose changes. */
export function hasFailed() {
  return isFailing || !database;
}
