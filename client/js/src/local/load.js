// Fetching the engine, which happens only when it is first used.
import { Engine } from './engine.js';

/** @import { Question, Reply } from './engine.js' */

/** @typedef {{ask(question: Question): Reply | Promise<Reply>}} Runner takes one question at a time */

function fetchBuilt() {
  return import('./built.js').catch((cause) => {
    throw new Error(`it cannot be loaded; a package from "make npm" holds it (${cause.message})`, { cause });
  });
}

export async function startInThisThread() {
  const { createModule, packedWasm } = await fetchBuilt();
  return Engine.start(createModule, packedWasm);
}

/** @returns {Promise<Runner>} */
async function startInWorker() {
  const { workerSource, packedWasm } = await fetchBuilt();
  const url = URL.createObjectURL(new Blob([workerSource], { type: 'text/javascript' }));
  const worker = new Worker(url, { name: 'layoutd' });
  /** @type {(message: unknown) => Promise<Reply>} */
  const ask = (message) =>
    new Promise((resolve, reject) => {
      /** @param {string} reason */
      const fail = (reason) => {
        worker.terminate();
        reject(new Error(reason));
      };
      worker.onmessage = ({ data }) => (data.failure ? fail(data.failure) : resolve(data.reply));
      worker.onerror = (event) => fail(event.message);
      worker.postMessage(message);
    });
  await ask(packedWasm).finally(() => URL.revokeObjectURL(url));
  return { ask };
}

/**
 * A page gets a worker, unless its security policy forbids one.
 * @returns {Promise<Runner>}
 */
export function startRunner() {
  return globalThis.document && globalThis.Worker ? startInWorker().catch(startInThisThread) : startInThisThread();
}
