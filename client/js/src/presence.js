import { LayoutdError } from './error.js';

/** @import { Answer } from './connection.js' */
/** @import { Peer, PeerId } from './protocol.js' */

/** The least time between two states sent: 20 a second is smooth enough for a pointer. */
const INTERVAL_MS = 50;
const MOST_BYTES = 4096;

/** Who else is at a graph, and what this client shows them. It outlasts connections. */
export class Presence {
  /** @type {Map<PeerId, Peer>} */
  peers = new Map();

  #onPeer;
  /** @type {((state: string, answer: Answer) => void) | undefined} there while the graph is open */
  #send;
  #wanted = 'null';
  #sent = 'null';
  #busy = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #pause;

  /** @param {(peer: Peer) => void} onPeer */
  constructor(onPeer) {
    this.#onPeer = onPeer;
  }

  /** @param {unknown} state */
  set(state) {
    const text = JSON.stringify(state ?? null);
    if (new TextEncoder().encode(text).length > MOST_BYTES) {
      throw new LayoutdError(`a presence state may have at most ${MOST_BYTES} bytes`, { kind: 'limit_exceeded' });
    }
    this.#wanted = text;
    this.#flush();
  }

  /** @param {(state: string, answer: Answer) => void} send */
  connect(send) {
    this.#send = send;
    this.#flush();
  }

  disconnect() {
    clearTimeout(this.#pause);
    this.#send = undefined;
    this.#sent = 'null';
    this.#busy = false;
    this.#replace([]);
  }

  /** @param {Peer} news */
  hear({ peer, author, name, state }) {
    if (JSON.stringify(state) === JSON.stringify(this.peers.get(peer)?.state ?? null)) return;
    const heard = { peer, ...(author !== undefined && { author }), ...(name !== undefined && { name }), state };
    if (state === null) this.peers.delete(peer);
    else this.peers.set(peer, heard);
    this.#onPeer(heard);
  }

  /** One state is under way at a time, and only the newest waits. */
  #flush() {
    if (!this.#send || this.#busy || this.#wanted === this.#sent) return;
    const state = (this.#sent = this.#wanted);
    this.#busy = true;
    this.#send(state, (error, answer) => {
      this.#pause = setTimeout(() => {
        this.#busy = false;
        this.#flush();
      }, INTERVAL_MS);
      if (!error) this.#replace(state === 'null' ? [] : answer.peers);
    });
  }

  /** @param {Peer[]} peers */
  #replace(peers) {
    const present = new Set(peers.map(({ peer }) => peer));
    for (const known of this.peers.values()) if (!present.has(known.peer)) this.hear({ ...known, state: null });
    for (const peer of peers) this.hear(peer);
  }
}
