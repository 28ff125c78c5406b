import { nextVersion } from '../../execution/outcome.js';
import type { ObjectId } from '../../types/address.js';
import { type BcsReader, decodeBcs } from '../../types/bcs-reader.js';
import { ZERO_DIGEST } from '../../types/digest.js';
import type { Effects, ObjectChange } from '../../types/effects.js';
import { decodeEffects, readGasSummary } from '../../types/effects-bcs.js';
import { failureCodec } from '../../types/failure-bcs.js';
import type { ObjectRef, Owner, Version } from '../../types/object.js';
import { readObjectRef, readOwner } from '../../types/object-bcs.js';

type Input = NonNullable<ObjectChange['input']>;
export type InputLookup = (keys: readonly { id: ObjectId; version: Version }[]) => readonly Input[];

/** For a reader that needs no input's digest or owner. */
const VERSIONS_ONLY: InputLookup = (keys) =>
  keys.map(({ version }) => ({ version, digest: ZERO_DIGEST, owner: { kind: 'immutable' } }));

function readOwnedRef(reader: BcsReader): ObjectRef & { owner: Owner } {
  return { ...readObjectRef(reader), owner: readOwner(reader) };
}

function readFirstFormat(reader: BcsReader, inputsOf: InputLookup): Effects {
  reader.uleb();
  const failure = reader.option(failureCodec.read);
  const epoch = Number(reader.u64());
  const gasUsed = readGasSummary(reader);
  const modified = reader.vector(() => ({ id: reader.address(), version: reader.u64() }));
  const shared = reader.vector(readObjectRef);
  const transactionDigest = reader.digest();
  const [created = [], mutated = [], unwrapped = []] = [0, 1, 2].map(() => reader.vector(readOwnedRef));
  const [deleted = [], unwrappedThenDeleted = [], wrapped = []] = [0, 1, 2].map(() =>
    reader.vector(readObjectRef),
  );
  const gas = readOwnedRef(reader);

  const version = [...mutated, ...deleted].find(({ id }) => id === gas.id)?.version ?? nextVersion(modified);
  // This format also lists the version at which an object was wrapped, though it was no input.
  const wasWrapped = new Set([...unwrapped, ...unwrappedThenDeleted].map(({ id }) => id));
  const used = modified.filter(({ id }) => !wasWrapped.has(id));
  const inputs = new Map(inputsOf(used).map((input, index) => [used[index]?.id, input]));
  const changes = (
    refs: readonly (ObjectRef & { owner?: Owner })[],
    idOperation: ObjectChange['idOperation'],
  ): ObjectChange[] =>
    refs.map(({ id, version: own, digest, owner }) => ({
      id,
      input: inputs.get(id),
      // Only a package has a version of its own.
      output:
        owner &&
        (own === version
          ? { kind: 'ObjectWrite', digest, owner }
          : { kind: 'PackageWrite', version: own, digest }),
      idOperation,
    }));
  const changedObjects = [
    ...changes(created, 'Created'),
    ...changes([...mutated, ...unwrapped, ...wrapped], 'None'),
    ...changes([...deleted, ...unwrappedThenDeleted], 'Deleted'),
  ].sort((left, right) => (left.id < right.id ? -1 : 1));
  const gasIndex = changedObjects.findIndex(({ id }) => id === gas.id);
  return {
    failure,
    epoch,
    gasUsed,
    transactionDigest,
    gasObjectIndex: gasIndex < 0 ? undefined : gasIndex,
    eventsDigest: reader.option(() => reader.digest()),
    dependencies: reader.vector(() => reader.digest()),
    lamportVersion: version,
    changedObjects,
    unchangedConsensusObjects: shared
      .filter(({ id }) => !inputs.has(id))
      .map((ref) => ({ kind: 'ReadOnlyRoot', ...ref })),
  };
}

/** Reads both of Sui's formats. The first, of 2023, names only the version of an input. */
export function decodeRecordedEffects(bytes: Uint8Array, inputsOf: InputLookup = VERSIONS_ONLY): Effects {
  if (bytes[0] !== 0) return decodeEffects(bytes);
  return { ...decodeBcs(bytes, (reader) => readFirstFormat(reader, inputsOf)), firstFormat: bytes };
}
