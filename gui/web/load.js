// @ts-check
// Fetches the program, shows how far that has come, and says why if it fails.
// It is no module, since one would not even start from a file: address.
"use strict";

(() => {
  const script = /** @type {HTMLScriptElement} */ (document.currentScript);
  const cover = /** @type {HTMLElement} */ (document.getElementById("cover"));
  const status = /** @type {HTMLElement} */ (document.getElementById("status"));
  const progress = /** @type {HTMLProgressElement} */ (document.getElementById("progress"));

  /** @param {string} text */
  function fail(text) {
    status.textContent = text;
    progress.hidden = true;
    cover.hidden = false;
  }

  /** @param {Uint8Array} bytes */
  const isGzip = (bytes) => bytes[0] === 0x1f;

  /**
   * The file is gzipped, so that it is small on any host. Some hosts have the browser unpack it.
   * @returns {Promise<ArrayBuffer>}
   */
  async function fetchProgram() {
    const response = await fetch(new URL("unosim.wasm.gz", script.src));
    if (!response.ok || !response.body) {
      throw new Error(`the host answered ${response.status} for ${response.url}`);
    }
    const reader = response.body.getReader();
    const chunks = [];
    for (let length = 0, read; !(read = await reader.read()).done; ) {
      chunks.push(read.value);
      length += read.value.length;
      progress.max = Number(isGzip(chunks[0]) ? script.dataset.packed : script.dataset.unpacked);
      progress.value = length;
      status.textContent = `Loading… ${Math.floor(100 * progress.position)}%`;
    }
    if (chunks.length === 0 || progress.value < progress.max) {
      throw new Error("the download was cut short");
    }
    const bytes = new Blob(chunks).stream();
    const unpacked = isGzip(chunks[0]) ? bytes.pipeThrough(new DecompressionStream("gzip")) : bytes;
    return new Response(unpacked).arrayBuffer();
  }

  async function load() {
    if (location.protocol === "file:") {
      return fail("This page needs a web server: a browser does not run it from a file.");
    } else if (!("WebAssembly" in window && "DecompressionStream" in window)) {
      return fail("This browser is too old for unosim. Update it, or use the desktop program.");
    }
    const [page, program] = await Promise.all([import("./page.js"), fetchProgram()]);
    status.textContent = "Starting…";
    await page.start(program, fail);
    cover.hidden = true;
    // Browsers allow this only over HTTPS and on loopback. Without it the page still works online.
    navigator.serviceWorker?.register("service-worker.js").catch(console.warn);
  }

  load().catch((error) => fail(`unosim did not start: ${error?.message ?? error}`));
})();
