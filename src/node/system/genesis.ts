import { executeSystemTransaction } from '../../execution/index.js';
import type { SystemSession } from '../../execution/system-session.js';
import {
  type Address,
  COIN_REGISTRY_ID,
  SUI_FRAMEWORK,
  SUI_SYSTEM,
  SYSTEM_STATE_ID,
} from '../../types/address.js';
import type { BcsWriter } from '../../types/bcs-writer.js';
import { ZERO_DIGEST } from '../../types/digest.js';
import type { EpochContext } from '../../types/epoch.js';
import { ExecutionFailure } from '../../types/execution-error.js';
import { frameworkType, MIST_PER_SUI, SUI_TOTAL_SUPPLY, SUI_TYPE } from '../../types/framework-types.js';
import type { ObjectDraft, SuiObject } from '../../types/object.js';
import type { Outcome } from '../../types/outcome.js';
import { PROTOCOL_VERSION } from '../../types/protocol.js';
import { EMPTY_STATE, overlayState } from '../../types/state.js';
import type { Program } from '../../types/transaction.js';
import { sealSystemTransaction } from '../../types/transaction-bcs.js';
import { typesEqual } from '../../types/type-tag.js';
import { ProgramBuilder } from '../program-builder.js';
import { DEFAULT_EPOCH_DURATION_MS } from './clock.js';
import { type Framework, FrameworkError, systemPackageObject } from './framework.js';
import { REFERENCE_GAS_PRICE, validatorAddress, writeGenesisValidator } from './genesis-validator.js';
import { createSingletons } from './singletons.js';

export interface Allocation {
  readonly address: Address;
  /** One coin for each. */
  readonly amounts: readonly bigint[];
}

export interface GenesisPlan {
  readonly framework: Framework;
  readonly seed: string;
  readonly allocations: readonly Allocation[];
  /** Gets one coin with all the SUI that is left. */
  readonly faucet: Address;
}

const MILLION_SUI = 1_000_000n * MIST_PER_SUI;
/** Large enough for the subsidy to give a yield like mainnet's, which Sui's APY query does not discard. */
const VALIDATOR_STAKE = 5_000n * MILLION_SUI;
/** What the subsidy's payments add up to. */
const SUBSIDY_FUND = 100n * MILLION_SUI;

const BEFORE_GENESIS: EpochContext = {
  epoch: 0,
  startTimestampMs: 0,
  referenceGasPrice: REFERENCE_GAS_PRICE,
  chain: ZERO_DIGEST,
};

/** A `GenesisChainParameters` with the values of Sui's own local networks. */
function writeChainParameters(writer: BcsWriter): void {
  writer.u64(PROTOCOL_VERSION).u64(0).u64(DEFAULT_EPOCH_DURATION_MS);
  // The subsidy starts in epoch 0 with a million SUI, and falls by 10% every 10 payments.
  writer.u64(0).u64(MILLION_SUI).u64(10).u16(1000);
  // The most validators; the joining, low and very low stake; the epochs of grace.
  writer.u64(150);
  for (const millions of [30n, 20n, 15n]) writer.u64(millions * MILLION_SUI);
  writer.u64(7);
}

/** A `TokenDistributionSchedule`. */
function writeSchedule(writer: BcsWriter, { allocations, faucet }: GenesisPlan): void {
  const coins = allocations.flatMap(({ address, amounts }) => amounts.map((amount) => ({ address, amount })));
  const available = SUI_TOTAL_SUPPLY - VALIDATOR_STAKE - SUBSIDY_FUND;
  const allocated = coins.reduce((sum, { amount }) => sum + amount, 0n);
  if (allocated > available) {
    throw new RangeError(`Genesis has ${available} MIST to hand out, but the accounts ask for ${allocated}`);
  }
  // Move serves the list from its end. In this order, more accounts leave the IDs of earlier coins as they are.
  coins.reverse().push({ address: faucet, amount: available - allocated });
  writer.u64(SUBSIDY_FUND).uleb(coins.length + 1);
  for (const { address, amount } of coins) writer.address(address).u64(amount).bool(false);
  const validator = validatorAddress();
  writer.address(validator).u64(VALIDATOR_STAKE).bool(true).address(validator);
}

function systemStateProgram(plan: GenesisPlan): Program {
  const program = new ProgramBuilder();
  program.call(
    SUI_SYSTEM,
    'genesis::create',
    [],
    program.call(SUI_FRAMEWORK, 'object::sui_system_state', []),
    program.call(SUI_FRAMEWORK, 'sui::new', []),
    program.pure(writeChainParameters),
    program.pure((writer) => writer.vector([undefined], writeGenesisValidator)),
    program.pure((writer) => writeSchedule(writer, plan)),
  );
  return program;
}

/** What mainnet has been through since its own genesis. */
function catchUpProgram(objects: ReadonlyMap<string, SuiObject>): Program {
  const program = new ProgramBuilder();
  const systemState = program.object(objects.get(SYSTEM_STATE_ID) as SuiObject);
  // Sui's framework moves the system state to its second layout when it is first used.
  program.call(SUI_SYSTEM, 'sui_system::active_validator_addresses', [], systemState);
  const registry = objects.get(COIN_REGISTRY_ID);
  const metadataType = frameworkType('coin', 'CoinMetadata', SUI_TYPE);
  const metadata = [...objects.values()].find(
    (object) => object.kind === 'move' && typesEqual(object.type, metadataType),
  );
  if (registry && metadata) {
    const inputs = [program.object(registry), program.object(metadata)];
    program.call(SUI_FRAMEWORK, 'coin_registry::migrate_legacy_metadata', [SUI_TYPE], ...inputs);
  }
  return program;
}

/** Runs the framework on a scratch state, as Sui's genesis ceremony does. */
function makeObjects(plan: GenesisPlan): SuiObject[] {
  const objects = new Map<string, SuiObject>(
    plan.framework.packages.map((source) => [source.id, systemPackageObject(source, 1n)]),
  );
  const step = (name: string, body: (session: SystemSession) => void): void => {
    // Fresh IDs follow from this transaction's digest, and so from the seed alone.
    const label = new ProgramBuilder();
    label.pure((writer) => writer.string(plan.seed).string(name));
    const transaction = sealSystemTransaction({ kind: 'ProgrammableSystemTransaction', ...label });
    const state = overlayState(EMPTY_STATE, objects.values());
    const { replaced, written } = executeSystemTransaction(state, BEFORE_GENESIS, transaction, body);
    for (const id of replaced.keys()) objects.delete(id);
    for (const [id, object] of written) objects.set(id, object);
  };
  try {
    step('system state', (session) => session.run(systemStateProgram(plan)));
    step('singletons', createSingletons);
    step('catch up', (session) => session.run(catchUpProgram(objects)));
  } catch (cause) {
    if (!(cause instanceof ExecutionFailure)) throw cause;
    const message = `The framework in ${plan.framework.dir} cannot make a genesis: ${cause.message}`;
    throw new FrameworkError(message, { cause });
  }
  return [...objects.values()].sort((left, right) => (left.id < right.id ? -1 : 1));
}

/** A genesis transaction lists Move objects at version 0, and executing it raises them to 1. */
function beforeFirstVersion(object: SuiObject): ObjectDraft {
  if (object.kind === 'package') return object;
  const owner = object.owner.kind === 'shared' ? { ...object.owner, initialSharedVersion: 0n } : object.owner;
  return { ...object, version: 0n, owner };
}

/** Depends on nothing but its argument. The chain's time is 0 until `startChain`. */
export function buildGenesis(plan: GenesisPlan): Outcome {
  const objects = makeObjects(plan).map(beforeFirstVersion);
  const transaction = sealSystemTransaction({ kind: 'Genesis', objects });
  return executeSystemTransaction(EMPTY_STATE, BEFORE_GENESIS, transaction, (session) => {
    for (const object of objects) session.write(object);
  });
}
