import type { ForkView, LedgerReader, ObjectState } from '../ledger/reader.js';
import { originalIdOf, packageVersions } from '../queries/packages.js';
import { ADDRESS_LENGTH, isSystemPackage, type ObjectId } from '../types/address.js';
import { BcsReader } from '../types/bcs-reader.js';
import { encodeBcs } from '../types/bcs-writer.js';
import type { Checkpoint } from '../types/checkpoint.js';
import { isLive, type PackageObject, type SuiObject, type Version } from '../types/object.js';
import { canonicalType, type StructTag } from '../types/type-tag.js';
import { BeforeForkError } from '../types/upstream-error.js';
import type { NewIds } from './new-ids.js';
import { GONE } from './upstream/answers.js';
import type { UpstreamChain } from './upstream-chain.js';

/** The reads that a plain ledger answers by a scan which a fork cannot make. */
export class ForkQueries implements ForkView {
  readonly checkpoint: Checkpoint;

  constructor(
    private readonly whole: LedgerReader,
    readonly local: LedgerReader,
    private readonly upstream: UpstreamChain,
    private readonly newIds: NewIds,
  ) {
    this.checkpoint = upstream.history.pinned;
  }

  displayEvent(type: StructTag): Uint8Array | undefined {
    if (this.newIds.appearIn(canonicalType(type))) return undefined;
    const { answers, lookahead } = this.upstream;
    const [event, displays] = this.upstream.legacyDisplayQuestions(type);
    lookahead.expect(displays);
    const last = answers.askIfKept(event);
    if (last && last !== GONE) return last.contents;
    // The event may be older than the upstream's index. Its object holds the same, and any edit since.
    const page = last === GONE ? answers.ask(displays) : answers.askIfKept(displays);
    for (const display of page === GONE ? [] : page.items) {
      if (display.kind !== 'move') continue;
      const { contents } = display;
      const version = new BcsReader(contents.subarray(-2)).u16();
      if (version > 0)
        return encodeBcs((writer) =>
          writer.address(display.id).u16(version).fixedBytes(contents.subarray(ADDRESS_LENGTH, -2)),
        );
    }
    return undefined;
  }

  objectsAround(packageId: ObjectId): SuiObject[] {
    if (this.newIds.has(packageId)) return [];
    const found = [
      ...this.upstream.publishedWith(packageId),
      ...this.upstream.objects.firstOfType(packageId),
    ];
    const ids = [...new Set(found.map(({ id }) => id))];
    this.whole.remote?.expect(ids);
    return ids.flatMap((id) => this.whole.getObject(id) ?? []);
  }

  packageVersions(member: PackageObject): PackageObject[] {
    const { answers, questions, history } = this.upstream;
    const originalId = originalIdOf(member);
    if (this.newIds.has(originalId)) return packageVersions(this.local, member.id);
    const keys = answers.askPages((cursor) => questions.packageVersions(originalId, cursor));
    const inherited = isSystemPackage(originalId)
      ? history.versions(keys)
      : answers.askAll(keys.map(({ id }) => questions.object(id)));
    const own = [...this.local.objects.ofType('package')];
    return [...inherited, ...own]
      .filter((each): each is PackageObject => each?.kind === 'package' && originalIdOf(each) === originalId)
      .sort((left, right) => Number(left.version - right.version));
  }

  versionsOf(id: ObjectId, after: Version): readonly ObjectState[] {
    const known = this.whole.historyOf(id);
    if (this.newIds.has(id) || (known[0] && known[0].version <= after + 1n)) return known;
    const { versions, hasEarlier } = this.upstream.answers.ask(this.upstream.questions.recentVersions(id));
    if (!hasEarlier || (versions[0] && versions[0].version <= after + 1n)) return this.recentHistoryOf(id);
    throw new BeforeForkError(
      `The list of the versions of ${id}`,
      this.checkpoint.sequenceNumber,
      `Ask for those after version ${versions[0]?.version}`,
    );
  }

  /** With the last page of the versions before the fork. */
  recentHistoryOf(id: ObjectId): readonly ObjectState[] {
    const known = this.whole.historyOf(id);
    if (this.newIds.has(id)) return known;
    const { versions } = this.upstream.answers.ask(this.upstream.questions.recentVersions(id));
    const [oldest] = known;
    const earlier = versions.filter(({ version }) => !oldest || version < oldest.version);
    return [...earlier.filter(isLive), ...known];
  }
}
