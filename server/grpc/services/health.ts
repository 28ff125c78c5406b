import { setTimeout as sleep } from 'node:timers/promises';
import { MessageType, ScalarType } from '@protobuf-ts/runtime';
import type { ChainNode } from '../../../src/node/node.js';
import { notFound } from '../../proto/status.js';
import type { Service } from '../service.js';

const STATUSES = ['UNKNOWN', 'SERVING', 'NOT_SERVING', 'SERVICE_UNKNOWN'];
const STATUS_ENUM = Object.fromEntries(
  STATUSES.flatMap((name, number) => [
    [name, number],
    [number, name],
  ]),
);
const WATCH_INTERVAL_MS = 1000;

const I = new MessageType<object>('grpc.health.v1.HealthCheckRequest', [
  { no: 1, name: 'service', kind: 'scalar', T: ScalarType.STRING },
]);
const O = new MessageType<object>('grpc.health.v1.HealthCheckResponse', [
  {
    no: 1,
    name: 'status',
    kind: 'enum',
    T: () => ['grpc.health.v1.HealthCheckResponse.ServingStatus', STATUS_ENUM],
  },
]);

/** gRPC's standard health check, which probes and load balancers call. */
export function healthService(services: readonly Service[]): Service {
  function Check({ service }: { service: string }, { health }: ChainNode): { status: number } {
    if (service !== '' && !services.some(({ type }) => type.typeName === service))
      throw notFound('service not registered');
    return { status: STATUSES.indexOf(health.findTrouble() ? 'NOT_SERVING' : 'SERVING') };
  }
  return {
    type: {
      typeName: 'grpc.health.v1.Health',
      methods: [
        { name: 'Check', I, O },
        { name: 'Watch', I, O, serverStreaming: true },
      ],
    },
    handlers: {
      Check,
      async *Watch(request: { service: string }, node, signal): AsyncGenerator<() => object> {
        for (let sent: number | undefined; !signal.aborted; ) {
          const reply = Check(request, node);
          if (reply.status !== sent) yield () => reply;
          sent = reply.status;
          await sleep(WATCH_INTERVAL_MS, undefined, { signal, ref: false }).catch(() => undefined);
        }
      },
    },
  };
}
