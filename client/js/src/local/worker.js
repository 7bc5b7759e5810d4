// The worker's side. The first message is the packed engine, and the others are questions; each gets one answer.
import { Engine } from './engine.js';

/** @param {Parameters<typeof Engine.start>[0]} createModule */
export function serve(createModule) {
  /** @type {Engine | undefined} */
  let engine;
  onmessage = async ({ data }) => {
    try {
      if (engine) return postMessage({ reply: engine.ask(data) });
      engine = await Engine.start(createModule, data);
      return postMessage({});
    } catch (error) {
      return postMessage({ failure: String(error) });
    }
  };
}
