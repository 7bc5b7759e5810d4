// A bad line to a daemon: it delays, freezes, loses answers and is cut.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** It lasts as long as the test `t`, and starts as a good line. */
export async function startProxy(t, url) {
  const { hostname: host, port } = new URL(url);
  const sockets = new Set();
  let [isCut, losesAnswers, frozen] = [false, false, Promise.resolve()];

  function relay(from, to, isAnswer) {
    let turn = Promise.resolve();
    function later(deed) {
      const due = new Promise((resolve) => setTimeout(resolve, proxy.delayMs));
      turn = Promise.all([turn, due, frozen]).then(deed);
    }
    sockets.add(from);
    from.on('data', (bytes) => (isAnswer && losesAnswers) || later(() => to.write(bytes)));
    from.on('error', () => {});
    from.on('close', () => sockets.delete(from) && later(() => to.end()));
  }

  const server = createServer({ noDelay: true }, (client) => {
    if (isCut) return client.destroy();
    const daemon = connect({ host, port, noDelay: true });
    relay(client, daemon, false);
    return relay(daemon, client, true);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  let thaw;
  const proxy = {
    url: `http://127.0.0.1:${server.address().port}`,
    /** Each way. */
    delayMs: 0,
    freeze: () => void (frozen = new Promise((resolve) => (thaw = resolve))),
    /** Requests still arrive, until a cut. */
    loseAnswers: () => (losesAnswers = true),
    cut() {
      [isCut, losesAnswers] = [true, false];
      for (const socket of sockets) socket.destroy();
    },
    mend() {
      if (losesAnswers) proxy.cut();
      isCut = false;
      thaw?.();
    },
  };
  t.after(() => {
    proxy.cut();
    server.close();
  });
  return proxy;
}
