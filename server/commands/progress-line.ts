/** A short run shows nothing, so that its output does not flicker. */
const QUIET_MS = 1000;
const REDRAW_MS = 100;
const ERASE_LINE = '\r\x1b[2K';

/** One line that rewrites itself on a terminal. Into a file or a pipe it writes nothing. */
export class ProgressLine {
  #text = '';
  #startedAt = 0;
  #isDrawn = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(readonly stream: Pick<NodeJS.WriteStream, 'isTTY' | 'write'>) {}

  show(text: string): void {
    this.#text = text;
    if (this.#timer || !this.stream.isTTY || process.env.TERM === 'dumb') return;
    this.#startedAt = Date.now();
    this.#timer = setInterval(() => this.#draw(), REDRAW_MS).unref();
  }

  /** Makes room for other output. The line comes back below it. */
  erase(): void {
    if (this.#isDrawn) this.stream.write(ERASE_LINE);
    this.#isDrawn = false;
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.erase();
  }

  #draw(): void {
    const elapsedMs = Date.now() - this.#startedAt;
    if (elapsedMs < QUIET_MS) return;
    this.stream.write(`${ERASE_LINE}${this.#text} (${Math.floor(elapsedMs / 1000)} s)`);
    this.#isDrawn = true;
  }
}
