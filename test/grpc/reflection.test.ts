import { credentials } from '@grpc/grpc-js';
import { GrpcReflection } from 'grpc-js-reflection-client';
import { describe, expect, it, onTestFinished } from 'vitest';
import { long } from '../json-rpc/showcase.js';
import { useNode } from '../support/node.js';

const node = useNode();

describe.each(['v1', 'v1alpha'])('reflection %s', (version) => {
  const host = () => new URL(node.url).host;
  const reflection = () => new GrpcReflection(host(), credentials.createInsecure(), {}, version);

  async function clientOf(service: string) {
    const packages = (await reflection().getDescriptorBySymbol(service)).getPackageObject({
      keepCase: true,
      longs: String,
      enums: String,
    });
    const Service = service.split('.').reduce((inside: any, name) => inside[name], packages);
    const client = new Service(host(), credentials.createInsecure());
    onTestFinished(() => client.close());
    return client;
  }

  it('lists the services', async () => {
    expect(await reflection().listServices()).toEqual(
      expect.arrayContaining([
        'sui.rpc.v2.LedgerService',
        'sui.rpc.v2.SubscriptionService',
        'grpc.health.v1.Health',
      ]),
    );
  });

  it('is all that a client needs to call a method and read enums, maps and oneofs', async () => {
    const client = await clientOf('sui.rpc.v2.LedgerService');
    const request = { object_id: '0x6', read_mask: { paths: ['owner', 'json'] } };
    const reply = await new Promise((resolve, reject) =>
      client.GetObject(request, (error: unknown, got: unknown) => (error ? reject(error) : resolve(got))),
    );
    expect(reply).toMatchObject({
      object: {
        owner: { kind: 'SHARED', version: '1' },
        json: {
          struct_value: {
            fields: expect.arrayContaining([{ key: 'id', value: { string_value: long('0x6') } }]),
          },
        },
      },
    });
  });

  it('describes streams', async () => {
    const stream = (await clientOf('grpc.health.v1.Health')).Watch({}).on('error', () => {});
    expect(await new Promise((resolve) => stream.once('data', resolve))).toEqual({ status: 'SERVING' });
    stream.cancel();
  });

  it('names a symbol that it does not have', async () => {
    await expect(reflection().getDescriptorBySymbol('sui.rpc.v2.Weather')).rejects.toThrow();
  });
});
