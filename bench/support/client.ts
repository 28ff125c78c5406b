import { Agent, request } from 'node:http';

export type Call = readonly [method: string, ...params: unknown[]];

export interface RpcClient {
  call<Result>(...call: Call): Promise<Result>;
  batch<Result>(calls: readonly Call[]): Promise<Result[]>;
}

interface Reply<Result> {
  readonly result: Result;
  readonly error?: unknown;
}

function requestOf([method, ...params]: Call, id: number): object {
  return { jsonrpc: '2.0', id, method, params };
}

function resultOf<Result>({ result, error }: Reply<Result>): Result {
  if (error) throw new Error(`A call failed: ${JSON.stringify(error)}`);
  return result;
}

/** The one client for every server: `node:http` on a single kept-alive connection. */
export class HttpClient implements RpcClient {
  readonly #agent = new Agent({ keepAlive: true, maxSockets: 1 });

  constructor(readonly port: number) {}

  async call<Result>(...call: Call): Promise<Result> {
    return resultOf(JSON.parse(await this.#post(requestOf(call, 1))));
  }

  async batch<Result>(calls: readonly Call[]): Promise<Result[]> {
    return (JSON.parse(await this.#post(calls.map(requestOf))) as Reply<Result>[]).map(resultOf);
  }

  close(): void {
    this.#agent.destroy();
  }

  #post(body: object): Promise<string> {
    const target = { host: '127.0.0.1', port: this.port, agent: this.#agent };
    return new Promise((resolve, reject) => {
      request({ ...target, method: 'POST', headers: { 'content-type': 'application/json' } }, (response) => {
        const chunks: Buffer[] = [];
        response.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
        response.on('end', () => resolve(Buffer.concat(chunks).toString()));
      })
        .on('error', reject)
        .end(JSON.stringify(body));
    });
  }
}

/** For a node in this process. */
export function fetchClient(nodeFetch: typeof fetch): RpcClient {
  const post = async <Body>(body: object): Promise<Body> =>
    (await nodeFetch('/', { method: 'POST', body: JSON.stringify(body) })).json() as Promise<Body>;
  return {
    call: async <Result>(...call: Call) => resultOf(await post<Reply<Result>>(requestOf(call, 1))),
    batch: async <Result>(calls: readonly Call[]) =>
      (await post<Reply<Result>[]>(calls.map(requestOf))).map(resultOf),
  };
}
