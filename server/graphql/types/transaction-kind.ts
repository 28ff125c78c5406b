import { shortChainId, ZERO_DIGEST } from '../../../src/types/digest.js';
import type { ActiveJwk } from '../../../src/types/jwk.js';
import { isLive, type ObjectDraft } from '../../../src/types/object.js';
import { sealObject } from '../../../src/types/object-bcs.js';
import {
  type ChangeEpoch,
  EPOCH_STEPS,
  type EpochStep,
  type Prologue,
  type SystemPackage,
} from '../../../src/types/system-kinds.js';
import type { TransactionKind } from '../../../src/types/transaction.js';
import { readModule } from '../../../src/vm/index.js';
import { pagedList } from '../connection.js';
import { NO_FIELDS, properties, type Resolvers, type ResolverTable } from '../resolver.js';
import type { Scope, Scoped } from '../scope.js';
import { asType, type ObjectSource, objectSource, versionedSource } from '../sources.js';

type KindSource<Name> = Extract<TransactionKind, { kind: Name }> & Scoped;
type StepSource<Name> = Extract<EpochStep, { kind: Name }> & Scoped;

const TYPE_NAMES: Readonly<Record<TransactionKind['kind'], string>> = {
  ProgrammableTransaction: 'ProgrammableTransaction',
  ProgrammableSystemTransaction: 'ProgrammableSystemTransaction',
  Genesis: 'GenesisTransaction',
  EndOfEpochTransaction: 'EndOfEpochTransaction',
  AuthenticatorStateUpdate: 'AuthenticatorStateUpdateTransaction',
  RandomnessStateUpdate: 'RandomnessStateUpdateTransaction',
  ChangeEpoch: 'ChangeEpochTransaction',
  ConsensusCommitPrologue: 'ConsensusCommitPrologueTransaction',
  ConsensusCommitPrologueV2: 'ConsensusCommitPrologueTransaction',
  ConsensusCommitPrologueV3: 'ConsensusCommitPrologueTransaction',
  ConsensusCommitPrologueV4: 'ConsensusCommitPrologueTransaction',
};

export function kindSource(scope: Scope, kind: TransactionKind): unknown {
  return asType(TYPE_NAMES[kind.kind], { scope, ...kind });
}

/** A transaction holds an object that no transaction has written yet. */
function unwritten(draft: ObjectDraft): ReturnType<typeof sealObject<ObjectDraft>> {
  return sealObject({ ...draft, previousTransaction: ZERO_DIGEST, storageRebate: 0n });
}

function systemPackageSource(scope: Scope, { modules: [bytecode], version }: SystemPackage): ObjectSource {
  const written = bytecode && scope.ledger.objectAt(readModule(bytecode).self.address, version);
  if (!isLive(written)) throw new Error(`The system package of version ${version} was never written`);
  return versionedSource(scope, unwritten(written));
}

const genesis: Resolvers<KindSource<'Genesis'>> = {
  objects: pagedList(
    ({ objects }) => objects,
    (draft, { scope }) => objectSource(scope, unwritten(draft)),
  ),
};

const prologue: Resolvers<Prologue & Scoped> = {
  ...properties('round', 'subDagIndex', 'consensusCommitDigest', 'additionalStateDigest'),
  epoch: ({ scope, epoch }) => ({ scope, epoch }),
  commitTimestamp: ({ commitTimestampMs }) => commitTimestampMs,
};

const randomnessUpdate: Resolvers<KindSource<'RandomnessStateUpdate'>> = {
  epoch: ({ epoch }) => Number(epoch),
  randomnessRound: ({ round }) => Number(round),
  randomBytes: ({ randomBytes }) => randomBytes,
  randomnessObjInitialSharedVersion: ({ randomInitialSharedVersion }) => Number(randomInitialSharedVersion),
};

const authenticatorUpdate: Resolvers<KindSource<'AuthenticatorStateUpdate'>> = {
  epoch: ({ scope, epoch }) => ({ scope, epoch }),
  round: ({ round }) => round,
  newActiveJwks: pagedList(({ scope, newActiveJwks }) => newActiveJwks.map((key) => ({ scope, ...key }))),
  authenticatorObjInitialSharedVersion: (update) => update.authenticatorInitialSharedVersion,
};

const activeJwk: Resolvers<ActiveJwk & Scoped> = {
  ...properties('iss', 'kid', 'kty', 'e', 'n', 'alg'),
  epoch: ({ scope, epoch }) => ({ scope, epoch }),
};

const endOfEpoch: Resolvers<KindSource<'EndOfEpochTransaction'>> = {
  transactions: pagedList(
    ({ steps }) => steps,
    (step, { scope }) => asType(`${step.kind}Transaction`, { scope, ...step }),
  ),
};

const authenticatorExpiry: Resolvers<StepSource<'AuthenticatorStateExpire'>> = {
  minEpoch: ({ scope, minEpoch }) => ({ scope, epoch: minEpoch }),
  authenticatorObjInitialSharedVersion: ({ initialSharedVersion }) => initialSharedVersion,
};

const bridgeCreation: Resolvers<StepSource<'BridgeStateCreate'>> = {
  chainIdentifier: ({ chain }) => shortChainId(chain),
};

const bridgeCommittee: Resolvers<StepSource<'BridgeCommitteeInit'>> = {
  bridgeObjectVersion: ({ bridgeVersion }) => bridgeVersion,
};

const changeEpoch: Resolvers<ChangeEpoch & Scoped> = {
  ...properties('storageCharge', 'computationCharge', 'storageRebate', 'nonRefundableStorageFee'),
  epoch: ({ scope, epoch }) => ({ scope, epoch }),
  epochStartTimestamp: ({ epochStartTimestampMs }) => epochStartTimestampMs,
  protocolConfigs: ({ scope, protocolVersion }) => ({ scope, protocolVersion }),
  systemPackages: pagedList(
    ({ systemPackages }) => systemPackages,
    (upgrade, { scope }) => systemPackageSource(scope, upgrade),
  ),
};

export const transactionKindTypes: ResolverTable = {
  ...Object.fromEntries(EPOCH_STEPS.map((step) => [`${step}Transaction`, NO_FIELDS])),
  AuthenticatorStateExpireTransaction: authenticatorExpiry,
  BridgeStateCreateTransaction: bridgeCreation,
  BridgeCommitteeInitTransaction: bridgeCommittee,
  GenesisTransaction: genesis,
  ConsensusCommitPrologueTransaction: prologue,
  AuthenticatorStateUpdateTransaction: authenticatorUpdate,
  ActiveJwk: activeJwk,
  RandomnessStateUpdateTransaction: randomnessUpdate,
  EndOfEpochTransaction: endOfEpoch,
  ChangeEpochTransaction: changeEpoch,
};
