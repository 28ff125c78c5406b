import { type ObjectId, SUI_FRAMEWORK } from '../types/address.js';
import { decodeValue, fieldAt, isDatatype } from '../types/decoded-value.js';
import type { DecodedValue } from '../types/layout.js';
import { isLive, type MoveObject, type SuiObject, type Tombstone, type Version } from '../types/object.js';
import { overlayState, type StateReader } from '../types/state.js';
import { ownedRefsOf, type TransactionData } from '../types/transaction.js';
import { isStruct } from '../types/type-tag.js';
import { PackageLoader } from '../vm/index.js';

/** The object's own ID, and those of the tables and objects that it wraps. */
function uidsIn(value: DecodedValue): ObjectId[] {
  if (Array.isArray(value)) return value.flatMap(uidsIn);
  if (!isDatatype(value)) return [];
  if (isStruct(value.type, SUI_FRAMEWORK, 'object', 'UID')) return [fieldAt<ObjectId>(value, 'id', 'bytes')];
  return [...value.fields.values()].flatMap(uidsIn);
}

/**
 * A simulation on Sui loads each owned input at the version that is named, however old, if `kept` still has
 * it. Only validators ask for the latest. Its dynamic fields are then those that it had at that version.
 */
export function withOldInputs(state: StateReader, kept: StateReader, data: TransactionData): StateReader {
  const old = ownedRefsOf(data).flatMap(({ id, version }) => {
    if (state.getObject(id)?.version === version) return [];
    const found = (kept.remote?.recentHistoryOf(id, version) ?? kept.historyOf?.(id))?.find(
      (each) => each.version === version,
    );
    return found?.kind === 'move' ? [found] : [];
  });
  if (old.length === 0) return state;

  const packages = new PackageLoader(state);
  const rootVersions = new Map<ObjectId, Version>();
  function bindFields({ type, contents }: MoveObject, version: Version): void {
    for (const uid of uidsIn(decodeValue(contents, packages.resolveType(type).layout)))
      rootVersions.set(uid, version);
  }
  for (const object of old) bindFields(object, object.version);

  const inputs = overlayState(state, old);
  const inputIds = new Set(ownedRefsOf(data).map(({ id }) => id));
  const oldest = old.reduce((lowest, each) => (each.version < lowest.version ? each : lowest)).version;
  function historyOf(id: ObjectId): readonly (SuiObject | Tombstone)[] {
    if (!kept.remote) return kept.historyOf?.(id) ?? [];
    const { owner } = state.getObject(id) ?? {};
    const mayBeBound =
      !owner || (owner.kind === 'object' && rootVersions.has(owner.address)) || owner.kind === 'address';
    return mayBeBound ? kept.remote.recentHistoryOf(id, oldest) : [];
  }
  return {
    ...inputs,
    remote: undefined,
    getObject(id) {
      const history = inputIds.has(id) ? [] : historyOf(id);
      for (const each of history) {
        const root = isLive(each) && each.owner.kind === 'object' && rootVersions.get(each.owner.address);
        if (!root) continue;
        const then = history.findLast(({ version }) => version <= root);
        if (then?.kind !== 'move') return undefined;
        bindFields(then, root);
        return then;
      }
      return inputs.getObject(id);
    },
  };
}
