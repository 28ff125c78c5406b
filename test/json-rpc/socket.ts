import { EventEmitter, once } from 'node:events';
import { type ClientOptions, WebSocket } from 'ws';
import { checkNotification, checkReply } from '../support/reply-schemas.js';

/** A WebSocket client that keeps what each subscription sends, checked against openrpc/. */
export async function connect(url: string, options?: ClientOptions) {
  const socket = new WebSocket(url, options);
  const changes = new EventEmitter().setMaxListeners(0);
  const messages: any[] = [];
  const closed = new Promise<{ code: number; reason: string }>((resolve) =>
    socket.on('close', (code, reason) => resolve({ code, reason: String(reason) })),
  );
  socket.on('message', (data) => {
    messages.push(JSON.parse(String(data)));
    changes.emit('change');
  });
  socket.on('close', () => changes.emit('change'));
  await once(socket, 'open');

  async function until(isMet: () => unknown) {
    while (!isMet()) {
      if (socket.readyState === WebSocket.CLOSED) throw new Error('The connection closed');
      await once(changes, 'change');
    }
  }

  let lastId = 0;
  async function call(method: string, ...params: unknown[]) {
    const id = ++lastId;
    const reply = () => messages.findLast((message) => message.id === id);
    socket.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
    await until(reply);
    const { result, error } = reply();
    if (error) throw Object.assign(new Error(error.message), error);
    checkReply(method, result);
    return result;
  }

  async function subscribe(method: string, ...params: unknown[]) {
    const id: number = await call(method, ...params);
    const own = () =>
      messages.filter((message) => message.method === method && message.params.subscription === id);
    const received = (): any[] =>
      own().map(({ params: { result } }) => {
        checkNotification(method, result);
        return result;
      });
    return {
      id,
      received,
      /** Resolves once `count` items have come. */
      atLeast: (count: number) =>
        until(() => messages.length >= count && own().length >= count).then(received),
      /** Everything committed so far: a reply is written after the notifications that came before it. */
      settled: () => call('sui_getChainIdentifier').then(received),
    };
  }

  return { socket, messages, closed, until, call, subscribe };
}
