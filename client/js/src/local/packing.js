// Bytes as text: gzip, whose checksum also tells of damage, and then base64.

const BYTES_AT_ONCE = 0x2000;

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {CompressionStream | DecompressionStream} stream
 */
async function through(bytes, stream) {
  return new Uint8Array(await new Response(new Blob([bytes]).stream().pipeThrough(stream)).arrayBuffer());
}

/** @param {Uint8Array<ArrayBuffer>} bytes */
export async function pack(bytes) {
  const packed = await through(bytes, new CompressionStream('gzip'));
  let text = '';
  for (let at = 0; at < packed.length; at += BYTES_AT_ONCE) {
    text += String.fromCharCode(...packed.subarray(at, at + BYTES_AT_ONCE));
  }
  return btoa(text);
}

/** @param {string} text */
export async function unpack(text) {
  const letters = atob(text);
  const packed = new Uint8Array(letters.length);
  for (let at = 0; at < packed.length; at++) packed[at] = letters.charCodeAt(at);
  return through(packed, new DecompressionStream('gzip'));
}
