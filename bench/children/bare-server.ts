// The least that a JSON-RPC server on Node does: parse the call and serialise a result, here a fixed one.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

const result: unknown = JSON.parse(process.argv[2] ?? 'null');

const server = createServer((request, response) => {
  const chunks: Buffer[] = [];
  request.on('data', (chunk: Buffer) => chunks.push(chunk));
  request.on('end', () => {
    const { id } = JSON.parse(Buffer.concat(chunks).toString()) as { id: number };
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify({ jsonrpc: '2.0', id, result }));
  });
});
server.listen(0, '127.0.0.1', () => console.log(`127.0.0.1:${(server.address() as AddressInfo).port}`));
