import { typesEqual } from '../../types/type-tag.js';
import {
  bytesToVector,
  deserializeValue,
  type MoveValue,
  moveAbort,
  type NativeTable,
} from '../../vm/index.js';
import { NATIVES } from '../index.js';
import { debugNativesPrintingTo } from '../std/debug.js';
import { isOneTimeWitness } from '../sui/types.js';
import { ecdsaK1TestNatives } from './ecdsa-k1.js';
import { REMEMBERED_NATIVES } from './remembered.js';
import type { TestHost } from './test-host.js';
import { testScenarioNatives } from './test-scenario.js';
import { txContextTestNatives } from './tx-context.js';

export { type TestEnvironment, TestHost } from './test-host.js';

const NOT_A_STRUCT = 0;
const NOT_A_ONE_TIME_WITNESS = 1;

const TEST_ONLY: NativeTable<TestHost> = {
  '0x1::debug': debugNativesPrintingTo(({ host }) => host.environment.printer, '[debug] '),
  '0x1::unit_test': { poison(): void {}, destroy(): void {} },
  ...REMEMBERED_NATIVES,
  '0x2::ecdsa_k1': ecdsaK1TestNatives,
  '0x2::event': {
    num_events: ({ host }) => host.events.events.length,
    events_by_type(call): MoveValue {
      const type = call.typeArgument();
      const events = call.host.events.events.filter((event) => typesEqual(event.type, type.tag));
      return events.map(({ contents }) => deserializeValue(type, contents, call.meter.host));
    },
  },
  '0x2::random': {
    generate_rand_seed_for_testing: ({ host }) => bytesToVector(host.environment.randomBytes(32)),
  },
  '0x2::test_scenario': testScenarioNatives,
  '0x2::test_utils': {
    create_one_time_witness(call): MoveValue {
      const type = call.typeArgument();
      if (type.kind !== 'struct') throw moveAbort(NOT_A_STRUCT);
      if (!isOneTimeWitness(type)) throw moveAbort(NOT_A_ONE_TIME_WITNESS);
      return [true];
    },
  },
  '0x2::tx_context': txContextTestNatives,
};

/** The natives of a transaction, and those that only unit tests have. */
export const TEST_NATIVES: NativeTable<TestHost> = {
  ...NATIVES,
  ...Object.fromEntries(
    Object.entries(TEST_ONLY).map(([module, natives]) => [module, { ...NATIVES[module], ...natives }]),
  ),
};
