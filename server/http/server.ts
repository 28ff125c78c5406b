import { once } from 'node:events';
import { createServer, IncomingMessage, type RequestListener, type Server } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { StartError } from '../../src/types/start-error.js';
import { createResponder, type Responder } from './respond.js';
import { findRoute, routingHandler } from './router.js';
import type { TlsFiles } from './tls.js';
import { MAX_CONNECTIONS, type Routes, type WebSockets } from './wire.js';

// No HTTP/1 method starts like this.
const HTTP2_PREFACE = 'PRI ';
const TLS_HANDSHAKE = 0x16;
// Longer than any client keeps an idle connection, so that we never close one as it is being reused.
const KEEP_ALIVE_MS = 620_000;
const TURN_AWAY_MS = 2000;
const WEBSOCKET_GOODBYE_MS = 200;

type Takeover = (socket: Socket) => void;

/** Java and curl offer `Upgrade: h2c` with any request. Node would hand those to the WebSocket server too. */
class Request extends IncomingMessage {
  declare offersUpgrade: boolean;

  get upgrade(): boolean {
    return this.offersUpgrade && /websocket/i.test(this.headers.upgrade ?? '');
  }

  set upgrade(isOffered: boolean) {
    this.offersUpgrade = isOffered;
  }
}

/** Serves every route on each port it listens on: HTTP/1, WebSocket and HTTP/2, with TLS or without. */
export class HttpServer {
  readonly #servers: Server[] = [];
  readonly #sockets = new Set<Socket>();
  readonly #upgraded = new WeakSet<object>();
  readonly #respond: Responder;
  #activeAt = performance.now();
  #app: Promise<RequestListener> | undefined;
  #http2: Promise<Takeover> | undefined;
  #tls: Takeover | undefined;
  #webSockets: Promise<WebSockets> | undefined;

  constructor(
    readonly routes: Routes,
    readonly reportError: (error: unknown) => void,
  ) {
    const respond = createResponder(reportError);
    const noteActivity = (): void => {
      this.#activeAt = performance.now();
    };
    this.#respond = (handler, request, response) => {
      noteActivity();
      response.on('finish', noteActivity);
      respond(handler, request, response);
    };
  }

  /** Since a request last began or ended, or else since the server was made. */
  get idleMs(): number {
    return performance.now() - this.#activeAt;
  }

  /** Call it before `listen`. */
  async acceptTls(files: TlsFiles): Promise<void> {
    const { createTls } = await import('./tls.js');
    const serveHttp1 = this.#createServer().serveHttp1;
    this.#tls = createTls(files, (socket) => this.#sniff(socket, serveHttp1));
  }

  /** Resolves to the port that was bound. `flag` names the option in the message for a busy port. */
  async listen(host: string, port: number, flag: string): Promise<number> {
    const { server, serveHttp1 } = this.#createServer();
    server.on('connection', (socket) => {
      if (this.#sockets.size >= MAX_CONNECTIONS) turnAway(socket);
      else this.#sniff(socket, serveHttp1);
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
    const route = findRoute(this.routes.direct, request.method ?? '', request.url ?? '');
    if (route) return this.#respond(route.handle, request, response);
    this.#app ??= import('./app.js').then(({ createApp }) => createApp(this.routes.all, this.#respond));
    this.#whenLoaded(this.#app, response, (app) => app(request, response));
  };

  /** A server that leaves it to us which connections are HTTP/1. */
  #createServer(): { server: Server; serveHttp1: Takeover } {
    const server = createServer(
      { keepAliveTimeout: KEEP_ALIVE_MS, IncomingMessage: Request },
      this.#onRequest,
    );
    const [onConnection] = server.listeners('connection') as [Takeover];
    server.removeAllListeners('connection');
    server.on('upgrade', (request, socket, head) => {
      this.#upgraded.add(socket);
      this.#webSockets ??= this.routes.webSockets();
      this.#whenLoaded(this.#webSockets, socket, (webSockets) =>
        webSockets.handleUpgrade(request, socket, head),
      );
    });
    return { server, serveHttp1: onConnection.bind(server) };
  }

  /** Native gRPC opens with HTTP/2's preface and no negotiation, so the first bytes decide the protocol. */
  #sniff(socket: Socket, serveHttp1: Takeover): void {
    this.#sockets.add(socket);
    socket.on('close', () => this.#sockets.delete(socket)).on('error', () => socket.destroy());
    const onEnd = (): void => void socket.destroy();
    let seen = Buffer.alloc(0);
    const onData = (chunk: Buffer): void => {
      seen = Buffer.concat([seen, chunk]);
      if (seen.length < HTTP2_PREFACE.length) return;
      socket.off('data', onData).off('end', onEnd).pause().unshift(seen);
      if (this.#tls && seen[0] === TLS_HANDSHAKE && !('encrypted' in socket)) {
        this.#tls(socket);
      } else if (seen.toString('latin1', 0, HTTP2_PREFACE.length) === HTTP2_PREFACE) {
        this.#http2 ??= import('./http2.js').then(({ createHttp2 }) =>
          createHttp2(routingHandler(this.routes.all), this.#respond),
        );
        this.#whenLoaded(this.#http2, socket, (serveHttp2) => serveHttp2(socket));
      } else {
        serveHttp1(socket);
        socket.resume();
      }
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
