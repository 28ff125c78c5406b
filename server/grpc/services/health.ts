import { once } from 'node:events';
import { MessageType, ScalarType } from '@protobuf-ts/runtime';
import { notFound } from '../../proto/status.js';
import type { Service } from '../service.js';

const STATUSES = ['UNKNOWN', 'SERVING', 'NOT_SERVING', 'SERVICE_UNKNOWN'];
const STATUS_ENUM = Object.fromEntries(
  STATUSES.flatMap((name, number) => [
    [name, number],
    [number, name],
  ]),
);
const SERVING = { status: STATUSES.indexOf('SERVING') };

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
  function Check({ service }: { service: string }): object {
    if (service !== '' && !services.some(({ type }) => type.typeName === service))
      throw notFound('service not registered');
    return SERVING;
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
      async *Watch(request: { service: string }, _node, signal): AsyncGenerator<() => object> {
        yield () => Check(request);
        if (!signal.aborted) await once(signal, 'abort');
      },
    },
  };
}
