/** A read that cannot be answered as it was asked. Each transport has its own code for each kind. */
export class QueryError extends Error {
  override readonly name = 'QueryError';

  constructor(
    readonly kind: 'invalid' | 'notFound' | 'unsupported',
    message: string,
  ) {
    super(message);
  }
}
