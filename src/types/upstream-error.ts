/**
 * The network that a fork reads from failed, or lacks what a request needs. It is no answer of Sui's and
 * no bug of ours, and the request has changed nothing.
 */
export class UpstreamError extends Error {
  override readonly name = 'UpstreamError';

  constructor(
    /** `gone` is for what the upstream no longer keeps, where asking again will not help. */
    readonly kind: 'failed' | 'gone',
    message: string,
  ) {
    super(message);
  }
}

/** A query reaches into the history before a fork, of which the node could give only a part. */
export class BeforeForkError extends Error {
  override readonly name = 'BeforeForkError';

  /** `subject` begins the sentence, as in "This list of events". */
  constructor(subject: string, checkpoint: number, advice: string) {
    super(
      `${subject} cannot be answered whole on a fork, which begins after checkpoint ${checkpoint}. ${advice}`,
    );
  }
}
