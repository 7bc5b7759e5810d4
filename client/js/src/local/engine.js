import { unpack } from './packing.js';

/** @import { Module, createModule } from './built.js' */

/**
 * @typedef {{method: string, params: string, author?: string, saved?: Uint8Array}} Question `params` is JSON
 * @typedef {{error?: string, result?: string, saved?: Uint8Array<ArrayBuffer>, isNewVersion?: boolean}} Reply
 *   `error` and `result` are JSON
 */

// As in client/js/engine/engine.h.
const Input = { REQUEST: 0, AUTHOR: 1, SAVED: 2 };
const Outcome = { ERROR: 0, RESULT: 1, NEW_VERSION: 2 };
const NO_MEMORY = '{"code":8,"message":"the engine is out of memory","data":{"kind":"busy","path":""}}';

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

/** The WebAssembly engine, in this thread, with graphs of its own. */
export class Engine {
  #module;

  /** @param {Module} module */
  constructor(module) {
    this.#module = module;
    module._engine_start();
  }

  /**
   * @param {typeof createModule} create
   * @param {string} packedWasm
   */
  static async start(create, packedWasm) {
    const code = await WebAssembly.compile(await unpack(packedWasm));
    /** @type {Module} */
    const module = await new Promise((resolve, reject) => {
      create({
        instantiateWasm: (imports, receive) => WebAssembly.instantiate(code, imports).then(receive, reject),
      }).then(resolve, reject);
    });
    return new Engine(module);
  }

  /**
   * After an exception, the engine is of no more use.
   * @param {Question} question
   * @returns {Reply}
   */
  ask({ method, params, author, saved }) {
    const module = this.#module;
    const request = encoder.encode(`{"id":0,"method":${JSON.stringify(method)},"params":${params}}`);
    const fits =
      this.#give(Input.REQUEST, request) &&
      this.#give(Input.AUTHOR, author === undefined ? undefined : encoder.encode(author)) &&
      this.#give(Input.SAVED, saved);
    if (!fits) return { error: NO_MEMORY };

    const outcome = module._engine_run();
    const start = module._engine_answer();
    const answer = module.HEAPU8.subarray(start, start + module._engine_answer_size());
    if (outcome === Outcome.ERROR) return { error: decoder.decode(answer) || NO_MEMORY };
    if (method === 'save') return { saved: answer.slice() };
    return { result: decoder.decode(answer), isNewVersion: outcome === Outcome.NEW_VERSION };
  }

  /**
   * @param {number} input
   * @param {Uint8Array | undefined} bytes
   */
  #give(input, bytes) {
    if (!bytes) return true;
    const room = this.#module._engine_reserve(input, bytes.length);
    if (room) this.#module.HEAPU8.set(bytes, room);
    return room !== 0;
  }
}
