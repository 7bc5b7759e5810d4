// Node's transports: TCP, and WebSocket, which Node 20 lacks. Node's modules are fetched at run time, so that
// browsers and bundlers can load this file as it is.

/** @import { Socket, SocketEvents } from './socket.js' */

const DEFAULT_TCP_PORT = 7411;
const NEWLINE = 0x0a;
const Opcode = { TEXT: 0x1, CLOSE: 0x8, PING: 0x9, PONG: 0xa };
const HIGH_BIT = 0x80; // "final" in a frame's first byte, "masked" in its second
const ACCEPT_SALT = '258EAFA5-E914-47DA-95CA-C5AB0DC85B11';

/**
 * @param {URL} url
 * @param {SocketEvents} events
 * @returns {Socket}
 */
export function tcpSocket(url, events) {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const net = process.getBuiltinModule('node:net');
  const stream = net.connect({ host, port: Number(url.port || DEFAULT_TCP_PORT), noDelay: true }, events.onOpen);
  /** @type {Buffer[]} */
  const line = [];
  stream.on('data', (chunk) => {
    for (let end; (end = chunk.indexOf(NEWLINE)) >= 0; chunk = chunk.subarray(end + 1)) {
      events.onMessage(Buffer.concat([...line.splice(0), chunk.subarray(0, end)]).toString());
    }
    line.push(chunk);
  });
  reportClose(stream, events);
  return { send: (text) => stream.write(`${text}\n`), close: () => stream.destroy() };
}

/**
 * @param {import('node:stream').Duplex} stream
 * @param {SocketEvents} events
 */
function reportClose(stream, events) {
  let reason = 'the connection was closed';
  stream.on('error', (error) => (reason = describe(error)));
  stream.on('close', () => events.onClose(reason));
}

/** @param {NodeJS.ErrnoException} error a failure on several addresses has only a code */
const describe = (error) => error.message || String(error.code);

/**
 * @param {number} opcode
 * @param {Buffer} payload
 */
function encodeFrame(opcode, payload) {
  const lengthBytes = payload.length < 126 ? 0 : payload.length < 0x10000 ? 2 : 8;
  const header = Buffer.alloc(2 + lengthBytes);
  header[0] = HIGH_BIT | opcode;
  header[1] = HIGH_BIT | { 0: payload.length, 2: 126, 8: 127 }[lengthBytes];
  if (lengthBytes === 2) header.writeUInt16BE(payload.length, 2);
  if (lengthBytes === 8) header.writeBigUInt64BE(BigInt(payload.length), 2);
  const mask = crypto.getRandomValues(new Uint8Array(4));
  return Buffer.concat([header, mask, payload.map((byte, i) => byte ^ mask[i & 3])]);
}

/**
 * Where the first frame's payload starts and ends, as far as the bytes so far tell.
 * @param {Buffer} bytes
 */
function frameExtent(bytes) {
  const length = bytes[1] & ~HIGH_BIT;
  const start = length === 127 ? 10 : length === 126 ? 4 : 2;
  if (bytes.length < start) return { start, end: start };
  if (length === 127) return { start, end: start + Number(bytes.readBigUInt64BE(2)) };
  return { start, end: start + (length === 126 ? bytes.readUInt16BE(2) : length) };
}

/**
 * @param {(opcode: number, final: boolean, payload: Buffer) => void} onFrame
 * @returns {(chunk: Buffer) => void}
 */
function frameReader(onFrame) {
  /** @type {Buffer[]} */
  let chunks = [];
  let held = 0;
  let needed = 2;
  return (chunk) => {
    chunks.push(chunk);
    held += chunk.length;
    if (held < needed) return;
    let bytes = Buffer.concat(chunks);
    for (let frame; (needed = (frame = frameExtent(bytes)).end) <= bytes.length; bytes = bytes.subarray(frame.end)) {
      onFrame(bytes[0] & 0x0f, bytes[0] >= HIGH_BIT, bytes.subarray(frame.start, frame.end));
    }
    chunks = [bytes];
    held = bytes.length;
  };
}

/**
 * @param {import('node:net').Socket} stream
 * @param {SocketEvents} events
 */
function readMessages(stream, events) {
  /** @type {Buffer[]} */
  const fragments = [];
  const read = frameReader((opcode, final, payload) => {
    if (opcode === Opcode.PING) stream.write(encodeFrame(Opcode.PONG, payload));
    if (opcode === Opcode.CLOSE) stream.end(encodeFrame(Opcode.CLOSE, payload));
    if (opcode > Opcode.TEXT) return;
    fragments.push(payload);
    if (final) events.onMessage(Buffer.concat(fragments.splice(0)).toString());
  });
  stream.on('data', read).on('end', () => stream.destroy());
  reportClose(stream, events);
}

/**
 * @param {URL} url with the scheme http or https
 * @param {SocketEvents} events
 * @returns {Socket}
 */
export function nodeWebSocket(url, events) {
  const { createHash, randomBytes } = process.getBuiltinModule('node:crypto');
  const http =
    url.protocol === 'https:' ? process.getBuiltinModule('node:https') : process.getBuiltinModule('node:http');
  const key = randomBytes(16).toString('base64');
  const headers = {
    connection: 'Upgrade',
    upgrade: 'websocket',
    'sec-websocket-version': '13',
    'sec-websocket-key': key,
  };
  const request = http.get(url, { headers, agent: false });
  /** @type {import('node:net').Socket | undefined} */
  let stream;
  request.on('error', (error) => events.onClose(describe(error)));
  request.on('response', ({ statusCode, statusMessage }) => {
    request.destroy();
    events.onClose(`HTTP ${statusCode} ${statusMessage}`);
  });
  request.on('upgrade', (response, socket, head) => {
    stream = socket.setNoDelay();
    stream.unshift(head);
    readMessages(stream, events);
    const expected = createHash('sha1').update(key).update(ACCEPT_SALT).digest('base64');
    if (response.headers['sec-websocket-accept'] === expected) events.onOpen();
    else stream.destroy(new Error('the WebSocket handshake was not accepted'));
  });
  return {
    send: (text) => stream?.write(encodeFrame(Opcode.TEXT, Buffer.from(text))),
    close() {
      if (stream?.writable) stream.write(encodeFrame(Opcode.CLOSE, Buffer.alloc(0)));
      (stream ?? request).destroy();
    },
  };
}
