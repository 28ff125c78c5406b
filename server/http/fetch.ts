import type { ChainNode } from '../../src/node/node.js';
import { BODY_TOO_LARGE, routingHandler } from './router.js';
import { isStream, MAX_BODY_BYTES, type Route, type WireReply } from './wire.js';

function streamOf(
  body: AsyncIterable<Uint8Array>,
  signal: AbortSignal,
  finish: () => void,
): ReadableStream<Uint8Array> {
  const chunks = body[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const next = await chunks.next();
      signal.throwIfAborted();
      if (!next.done) return controller.enqueue(next.value);
      controller.close();
      finish();
    },
    async cancel() {
      finish();
      await chunks.return?.();
    },
  });
}

function rejectOnAbort(signal: AbortSignal): Promise<never> {
  return new Promise((_, reject) =>
    signal.addEventListener('abort', () => reject(signal.reason), { once: true }),
  );
}

/** A `fetch` that the node answers in this process, whatever the URL's host. */
export function createFetch(node: ChainNode, routes: readonly Route[]): typeof fetch {
  const handler = routingHandler(routes);
  const running = new Set<AbortController>();
  let isClosed = false;
  const failure = (cause: string): TypeError => new TypeError('fetch failed', { cause: new Error(cause) });
  node.on('close', () => {
    isClosed = true;
    for (const call of running) call.abort(failure('The node was closed'));
  });

  return async (input, init) => {
    const request = new Request(typeof input === 'string' ? new URL(input, 'http://localhost') : input, init);
    const body = Buffer.from(await request.arrayBuffer());
    request.signal.throwIfAborted();
    if (isClosed) throw failure('The node is closed');

    const call = new AbortController();
    // The caller's own signal, since a Request's stops following it once the Request is collected.
    const callerSignal = init?.signal ?? request.signal;
    const abort = (): void => call.abort(callerSignal.reason);
    const finish = (): void => {
      running.delete(call);
      callerSignal.removeEventListener('abort', abort);
    };
    running.add(call);
    callerSignal.addEventListener('abort', abort);
    call.signal.addEventListener('abort', finish);

    const { pathname: path, search } = new URL(request.url);
    const headers = Object.fromEntries(request.headers);
    let reply: WireReply | 'drop' | undefined;
    try {
      const wire = {
        method: request.method,
        path,
        query: search.slice(1),
        headers,
        body,
        signal: call.signal,
      };
      reply =
        body.length > MAX_BODY_BYTES
          ? BODY_TOO_LARGE
          : await Promise.race([handler(wire), rejectOnAbort(call.signal)]);
    } finally {
      if (typeof reply !== 'object' || !isStream(reply.body)) finish();
    }
    if (reply === 'drop') throw failure('An injected fault dropped the connection');
    const content = isStream(reply.body) ? streamOf(reply.body, call.signal, () => call.abort()) : reply.body;
    return new Response(content ?? null, { status: reply.status, headers: reply.headers });
  };
}
