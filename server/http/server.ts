import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { Http2Server } from 'node:http2';
import type { AddressInfo, Socket } from 'node:net';
import { StartError } from '../../src/types/start-error.js';
import { createResponder, type Responder } from './respond.js';
import { routingHandler } from './router.js';
import { MAX_CONNECTIONS, MAX_HTTP2_STREAMS, type Routes, type WebSockets } from './wire.js';

// No HTTP/1 method starts like this.
const HTTP2_PREFACE = 'PRI ';
// Longer than any client keeps an idle connection, so that we never close one as it is being reused.
const KEEP_ALIVE_MS = 620_000;
const TURN_AWAY_MS = 2000;
const WEBSOCKET_GOODBYE_MS = 200;

/** Serves every route on each port it listens on: HTTP/1, WebSocket and cleartext HTTP/2. */
export class HttpServer {
  readonly #servers: Server[] = [];
  readonly #sockets = new Set<Socket>();
  readonly #upgraded = new WeakSet<object>();
  readonly #respond: Responder;
  #app: Promise<RequestListener> | undefined;
  #http2: Promise<Http2Server> | undefined;
  #webSockets: Promise<WebSockets> | undefined;

  constructor(
    readonly routes: Routes,
    readonly reportError: (error: unknown) => void,
  ) {
    this.#respond = createResponder(reportError);
  }

  /** Resolves to the port that was bound. `flag` names the option in the message for a busy port. */
  async listen(host: string, port: number, flag: string): Promise<number> {
    const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, this.#onRequest);
    const [serveHttp1] = server.listeners('connection') as [(socket: Socket) => void];
    server.removeAllListeners('connection');
    server.on('connection', (socket) => {
      if (this.#sockets.size >= MAX_CONNECTIONS) turnAway(socket);
      else this.#sniff(socket, () => serveHttp1.call(server, socket));
    });
    server.on('upgrade', (request, socket, head) => {
      this.#upgraded.add(socket);
      this.#webSockets ??= this.routes.webSockets();
      this.#whenLoaded(this.#webSockets, socket, (webSockets) =>
        webSockets.handleUpgrade(request, socket, head),
      );
    });
    try {
      await once(server.listen(port, host), 'listening');
    } catch (cause) {
      throw listenError(cause as NodeJS.ErrnoException, host, port, flag);
    }
    server.on('error', this.reportError);
    this.#servers.push(server);
    return (server.address() as AddressInfo).port;
  }

  async close(): Promise<void> {
    const closed = Promise.all(this.#servers.map((server) => once(server.close(), 'close')));
    for (const socket of this.#sockets) if (!this.#upgraded.has(socket)) socket.destroy();
    // WebSocket clients get a close frame, and a moment to answer it.
    const deadline = setTimeout(() => {
      for (const socket of this.#sockets) socket.destroy();
    }, WEBSOCKET_GOODBYE_MS);
    await (await this.#webSockets)?.close();
    await closed;
    clearTimeout(deadline);
  }

  readonly #onRequest: RequestListener = (request, response) => {
    const route = this.routes.direct.find(
      ({ method, path }) => method === request.method && path === request.url,
    );
    if (route) return this.#respond(route.handle, request, response);
    this.#app ??= import('./app.js').then(({ createApp }) => createApp(this.routes.all, this.#respond));
    this.#whenLoaded(this.#app, response, (app) => app(request, response));
  };

  /** Native gRPC opens with HTTP/2's preface and no negotiation, so the first bytes decide the protocol. */
  #sniff(socket: Socket, serveHttp1: () => void): void {
    this.#sockets.add(socket);
    socket.on('close', () => this.#sockets.delete(socket)).on('error', () => socket.destroy());
    const onEnd = (): void => void socket.destroy();
    let seen = Buffer.alloc(0);
    const onData = (chunk: Buffer): void => {
      seen = Buffer.concat([seen, chunk]);
      if (seen.length < HTTP2_PREFACE.length) return;
      socket.off('data', onData).off('end', onEnd).pause().unshift(seen);
      if (seen.toString('latin1', 0, HTTP2_PREFACE.length) !== HTTP2_PREFACE) {
        serveHttp1();
        socket.resume();
        return;
      }
      this.#http2 ??= import('node:http2').then((http2) => {
        const handler = routingHandler(this.routes.all);
        const settings = { maxConcurrentStreams: MAX_HTTP2_STREAMS };
        return http2.createServer({ settings }, (request, response) =>
          this.#respond(handler, request, response),
        );
      });
      socket.allowHalfOpen = false;
      this.#whenLoaded(this.#http2, socket, (server) => server.emit('connection', socket));
    };
    socket.on('data', onData).on('end', onEnd);
  }

  #whenLoaded<Part>(
    part: Promise<Part>,
    connection: { destroy(): unknown },
    use: (part: Part) => unknown,
  ): void {
    part.then(use).catch((error: unknown) => {
      this.reportError(error);
      connection.destroy();
    });
  }
}

/** The request is read and discarded for a moment, since closing on unread data would lose the reply. */
function turnAway(socket: Socket): void {
  const body = JSON.stringify({ error: `The node already has ${MAX_CONNECTIONS} connections; close some` });
  const head = `HTTP/1.1 503 Service Unavailable\r\nconnection: close\r\ncontent-length: ${body.length}`;
  socket
    .on('error', () => socket.destroy())
    .resume()
    .end(`${head}\r\n\r\n${body}`);
  setTimeout(() => socket.destroy(), TURN_AWAY_MS).unref();
}

function listenError(cause: NodeJS.ErrnoException, host: string, port: number, flag: string): StartError {
  const message =
    cause.code === 'EADDRINUSE'
      ? `Port ${port} on ${host} is already in use. Stop what is using it, or choose another with ${flag} (0 picks a free one).`
      : `Cannot listen on ${host} port ${port}: ${cause.message}`;
  return new StartError(message, { cause });
}
