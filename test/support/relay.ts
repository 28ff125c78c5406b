import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** A relay to a node, whose connections a test can cut and hold back. */
export async function startRelay(nodeUrl: () => string) {
  const sockets = new Set<Socket>();
  let opened: Promise<unknown> = Promise.resolve();
  const server = createServer(async (client) => {
    sockets.add(client.on('error', () => {}));
    await opened;
    if (client.destroyed) return;
    const upstream = connect(Number(new URL(nodeUrl()).port), '127.0.0.1').on('error', () =>
      client.destroy(),
    );
    sockets.add(upstream);
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    for (const socket of sockets) socket.destroy();
    sockets.clear();
  };
  onTestFinished(() => {
    cut();
    server.close();
  });
  return {
    wsUrl: `ws://127.0.0.1:${(server.address() as AddressInfo).port}`,
    cut,
    cutDuring<Result>(outage: () => Promise<Result>) {
      cut();
      const over = outage();
      opened = over;
      return over;
    },
  };
}
