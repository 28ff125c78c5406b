import type { Address, ObjectId } from './address.js';
import type { BcsReader } from './bcs-reader.js';
import { type BcsWriter, encodeBcs } from './bcs-writer.js';
import { type Digest, digestOf } from './digest.js';
import type { StructTag } from './type-tag.js';
import { readStructTag, writeStructTag } from './type-tag-bcs.js';

export interface MoveEvent {
  /** The package and module of the command that was running, which need not define the type. */
  readonly packageId: ObjectId;
  readonly module: string;
  readonly sender: Address;
  readonly type: StructTag;
  readonly contents: Uint8Array;
}

/** An event while its transaction runs. */
export interface EmittedEvent extends MoveEvent {
  /** Set for an authenticated event: the original ID of the package that defines its type. */
  readonly stream?: Address | undefined;
}

export function writeEvent(writer: BcsWriter, event: MoveEvent): void {
  writeStructTag(writer.address(event.packageId).string(event.module).address(event.sender), event.type);
  writer.bytes(event.contents);
}

export function readEvent(reader: BcsReader): MoveEvent {
  return {
    packageId: reader.address(),
    module: reader.string(),
    sender: reader.address(),
    type: readStructTag(reader),
    contents: reader.bytes(),
  };
}

export function encodeEvents(events: readonly MoveEvent[]): Uint8Array {
  return encodeBcs((writer) => writer.vector(events, writeEvent));
}

export function eventsDigest(events: readonly MoveEvent[]): Digest | undefined {
  return events.length === 0 ? undefined : digestOf('TransactionEvents', encodeEvents(events));
}
