// `make wasm` writes built.js.

/** Emscripten's module, with the functions of client/js/engine/engine.h. */
export interface Module {
  HEAPU8: Uint8Array<ArrayBuffer>;
  _engine_start(): void;
  _engine_reserve(input: number, size: number): number;
  _engine_run(): number;
  _engine_answer(): number;
  _engine_answer_size(): number;
}

export function createModule(settings: {
  instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void;
}): Promise<Module>;

/** A script that runs `serve` of worker.js. */
export const workerSource: string;
/** Gzipped, in base64. */
export const packedWasm: string;
