import { executeSystemTransaction } from '../../execution/index.js';
import type { SystemSession } from '../../execution/system-session.js';
import { SUI_FRAMEWORK, SUI_SYSTEM, SYSTEM_STATE_ID, shortAddress } from '../../types/address.js';
import type { GasSummary } from '../../types/effects.js';
import type { EpochContext } from '../../types/epoch.js';
import { ExecutionFailure } from '../../types/execution-error.js';
import { SUI_TYPE } from '../../types/framework-types.js';
import type { PackageObject } from '../../types/object.js';
import type { Outcome } from '../../types/outcome.js';
import { GAS, PROTOCOL_VERSION } from '../../types/protocol.js';
import type { StateReader } from '../../types/state.js';
import type { ChangeEpoch } from '../../types/system-kinds.js';
import type { Argument, Program } from '../../types/transaction.js';
import { sealSystemTransaction } from '../../types/transaction-bcs.js';
import { readModule } from '../../vm/index.js';
import { findIncompatibility } from '../../vm/verifier/index.js';
import { ProgramBuilder } from '../program-builder.js';
import {
  changedPackages,
  type Framework,
  FrameworkError,
  type FrameworkPackage,
  readFrameworkModules,
  storedPackage,
  systemPackageObject,
} from './framework.js';
import { createSingletons } from './singletons.js';
import { expectExchangeRates } from './stakes.js';
import { systemObject } from './system-objects.js';
import { readSystemState } from './system-state.js';
import { enterSafeMode } from './system-state-edits.js';

export interface EpochEnd {
  /** The sum over the ending epoch's transactions. */
  readonly gas: GasSummary;
  readonly timestampMs: number;
  /** Replaces those of the chain's system packages that differ from it. */
  readonly framework?: Framework | undefined;
}

/** Fees left circulation when they were charged, so they are minted again here, and paid rebates are burnt. */
function advanceProgram(state: StateReader, change: ChangeEpoch): Program {
  const program = new ProgramBuilder();
  const mint = (amount: bigint): Argument =>
    program.call(SUI_FRAMEWORK, 'balance::create_staking_rewards', [SUI_TYPE], program.u64(amount));
  const numbers = [
    change.epoch,
    change.protocolVersion,
    change.storageRebate,
    change.nonRefundableStorageFee,
    GAS.storageFundReinvestRate,
    GAS.rewardSlashingRate,
    change.epochStartTimestampMs,
  ];
  const rebates = program.call(
    SUI_SYSTEM,
    'sui_system::advance_epoch',
    [],
    mint(change.storageCharge),
    mint(change.computationCharge),
    program.object(systemObject(state, SYSTEM_STATE_ID)),
    ...numbers.map((value) => program.u64(value)),
  );
  program.call(SUI_FRAMEWORK, 'balance::destroy_storage_rebates', [SUI_TYPE], rebates);
  return program;
}

/** Stored objects and published packages rely on the old version, so the new one must be compatible. */
function nextVersionOf(state: StateReader, source: FrameworkPackage): PackageObject {
  const stored = storedPackage(state, source.id);
  const storedModules = [...stored.modules.values()].map((bytes) => readModule(bytes));
  const cause = findIncompatibility(storedModules, readFrameworkModules(source), 'system');
  if (cause !== undefined) {
    throw new FrameworkError(
      `${source.path} cannot replace this chain's ${shortAddress(source.id)}: ${cause}`,
    );
  }
  return systemPackageObject(source, stored.version + 1n);
}

/** A missing function or native is a gap of ours, which safe mode would hide. */
function isMoveFailure(error: unknown): boolean {
  return (
    error instanceof ExecutionFailure && ['MoveAbort', 'MovePrimitiveRuntimeError'].includes(error.error.kind)
  );
}

export function changeEpoch(state: StateReader, epoch: EpochContext, end: EpochEnd): Outcome {
  expectExchangeRates(state, [epoch.epoch, epoch.epoch + 1]);
  const sources = end.framework ? changedPackages(state, end.framework) : [];
  const upgrades = sources.map((source) => ({ source, object: nextVersionOf(state, source) }));
  const change: ChangeEpoch = {
    epoch: BigInt(epoch.epoch + 1),
    // A forked network may be further on.
    protocolVersion: BigInt(Math.max(PROTOCOL_VERSION, readSystemState(state).protocolVersion)),
    storageCharge: end.gas.storageCost,
    computationCharge: end.gas.computationCost,
    storageRebate: end.gas.storageRebate,
    nonRefundableStorageFee: end.gas.nonRefundableStorageFee,
    epochStartTimestampMs: BigInt(end.timestampMs),
    systemPackages: upgrades.map(({ source, object }) => ({
      version: object.version,
      modules: source.bytecode,
      dependencies: source.dependencies,
    })),
  };
  const transaction = sealSystemTransaction({
    kind: 'EndOfEpochTransaction',
    steps: [{ kind: 'ChangeEpoch', ...change }],
  });
  const execute = (advance: (session: SystemSession) => void): Outcome =>
    executeSystemTransaction(state, epoch, transaction, (session) => {
      advance(session);
      for (const { object } of upgrades) session.write(object);
      if (upgrades.length > 0) createSingletons(session);
    });
  try {
    return execute((session) => session.run(advanceProgram(state, change)));
  } catch (error) {
    if (!isMoveFailure(error)) throw error;
    return execute((session) => enterSafeMode(session, change));
  }
}
