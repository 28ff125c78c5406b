import {
  constants,
  createServer,
  type Http2Server,
  type ServerHttp2Stream,
  type ServerOptions,
} from 'node:http2';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import type { Responder } from './respond.js';
import { MAX_HTTP2_STREAMS, type WireHandler } from './wire.js';

// nghttp2 ends a connection after 1,000 cancelled streams, and Sui's Rust SDK cancels one for each transaction.
const NO_RESET_LIMIT = { streamResetBurst: 2 ** 31, streamResetRate: 2 ** 31 };
const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
const CAN_LIFT_RESET_LIMIT = major > 22 || (major === 22 && minor >= 10);

const PREFACE_LENGTH = 24;
const FRAME_HEAD_LENGTH = 9;
const RST_STREAM = 3;
const RST_STREAM_LENGTH = 4;

/** Where Node cannot lift that limit, this hides the client's resets and cancels each stream from our side. */
class ResetFilter extends Duplex {
  readonly #socket: Socket;
  readonly #open = new Map<number, ServerHttp2Stream>();
  #lastOpened = 0;
  /** The start of a frame that is too short to be told apart yet. */
  #held: Buffer = Buffer.alloc(0);
  #untilNextFrame = PREFACE_LENGTH;

  constructor(socket: Socket) {
    super({ allowHalfOpen: false });
    this.#socket = socket;
    socket.on('data', (chunk: Buffer) => this.#receive(chunk)).on('close', () => this.destroy());
  }

  track(stream: ServerHttp2Stream): void {
    const { id = 0 } = stream;
    this.#lastOpened = id;
    this.#open.set(id, stream);
    stream.once('close', () => this.#open.delete(id));
  }

  #receive(chunk: Buffer): void {
    const bytes = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    let passed = 0;
    let at = this.#untilNextFrame;
    while (at + FRAME_HEAD_LENGTH <= bytes.length) {
      const length = bytes.readUIntBE(at, 3);
      const end = at + FRAME_HEAD_LENGTH + length;
      if (bytes[at + 3] === RST_STREAM && length === RST_STREAM_LENGTH) {
        if (end > bytes.length) break;
        this.#pass(bytes.subarray(passed, at));
        passed = this.#cancel(bytes.readUInt32BE(at + 5)) ? end : at;
      }
      at = end;
    }
    this.#untilNextFrame = Math.max(0, at - bytes.length);
    this.#held = bytes.subarray(at);
    this.#pass(bytes.subarray(passed, at));
  }

  #pass(bytes: Buffer): void {
    if (bytes.length > 0 && !this.push(bytes)) this.#socket.pause();
  }

  /** False for a stream that was never opened, which is left to nghttp2 to judge. */
  #cancel(id: number): boolean {
    this.#open.get(id)?.close(constants.NGHTTP2_CANCEL);
    return id > 0 && id <= this.#lastOpened;
  }

  override _read(): void {
    this.#socket.resume();
  }

  override _writev(chunks: { chunk: Buffer }[], done: (error?: Error | null) => void): void {
    this.#socket.write(Buffer.concat(chunks.map(({ chunk }) => chunk)), done);
  }

  override _final(done: () => void): void {
    this.#socket.end(done);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#socket.destroy();
    done(error);
  }
}

/** Returns the function that takes over a connection whose next bytes are HTTP/2's preface. */
export function createHttp2(handler: WireHandler, respond: Responder): (socket: Socket) => void {
  const options: ServerOptions = { settings: { maxConcurrentStreams: MAX_HTTP2_STREAMS }, ...NO_RESET_LIMIT };
  const server: Http2Server = createServer(options, (request, response) =>
    respond(handler, request, response),
  );
  return (socket) => {
    socket.allowHalfOpen = false;
    if (CAN_LIFT_RESET_LIMIT) return void server.emit('connection', socket);
    const filter = new ResetFilter(socket.setNoDelay());
    server.once('session', (session) => session.on('stream', (stream) => filter.track(stream)));
    server.emit('connection', filter);
  };
}
