import { PACKAGE_TYPE } from '../ledger/object-index.js';
import type { LedgerReader } from '../ledger/reader.js';
import { isSystemPackage, type ObjectId } from '../types/address.js';
import type { PackageObject } from '../types/object.js';
import { readModule } from '../vm/index.js';

/** The ID of the package's first version, which its bytecode keeps through every upgrade. */
export function originalIdOf({ id, version, modules }: PackageObject): ObjectId {
  const [bytecode] = modules.values();
  return version === 1n || isSystemPackage(id) || !bytecode ? id : readModule(bytecode).self.address;
}

/** The number of the checkpoint that holds its publication, or will. */
export function publishedIn(ledger: LedgerReader, object: PackageObject): number {
  const record = ledger.getTransaction(object.previousTransaction);
  if (record) return ledger.checkpointOf(record)?.sequenceNumber ?? ledger.checkpoints.length;
  // Those of genesis name no transaction.
  return ledger.remnants?.checkpointOfPackage(object) ?? 0;
}

/** Every version of every package. A system package has several under one ID. */
export function allPackages(ledger: LedgerReader): PackageObject[] {
  return [...ledger.objects.ofType(PACKAGE_TYPE)].flatMap(
    ({ id }) => ledger.historyOf(id) as PackageObject[],
  );
}

/** All versions of the package that `id` is a version of, oldest first. Empty if `id` is no package. */
export function packageVersions(ledger: LedgerReader, id: ObjectId): PackageObject[] {
  const member = ledger.getObject(id);
  if (member?.kind !== 'package') return [];
  if (ledger.fork) return ledger.fork.packageVersions(member);
  const originalId = originalIdOf(member);
  return allPackages(ledger)
    .filter((each) => originalIdOf(each) === originalId)
    .sort((left, right) => Number(left.version - right.version));
}
