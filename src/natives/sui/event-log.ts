import type { Address, ObjectId } from '../../types/address.js';
import type { EmittedEvent } from '../../types/event.js';
import type { StructTag } from '../../types/type-tag.js';
import type { MoveFunction } from '../../vm/index.js';
import { limitExceeded } from './limits.js';

const MAX_EVENTS = 1024;
/** In abstract size, with the type's. */
const MAX_EVENT_SIZE = 256_000;
const MAX_TOTAL_SIZE = 65_536_000;

const TOO_MANY = `Emitting more than ${MAX_EVENTS} events is not allowed`;

/** A program's events. Each carries the module that its command called, whoever emitted it. */
export class EventLog {
  readonly events: EmittedEvent[] = [];
  #packageId: ObjectId = '';
  #module = '';
  #countBeforeCall = 0;
  #totalSize = 0;

  constructor(readonly sender: Address) {}

  beginCall({ owner, definition }: MoveFunction): void {
    this.#packageId = owner.id;
    this.#module = definition.handle.module.name;
    this.#countBeforeCall = this.events.length;
  }

  /** Sui counts the events of earlier commands only once the call has returned. */
  endCall(callee: MoveFunction): void {
    if (this.events.length <= MAX_EVENTS) return;
    throw callee.unwind(limitExceeded('events', TOO_MANY), callee.definition.code?.instructions.length ?? 0);
  }

  reserve(size: number): void {
    if (size > MAX_EVENT_SIZE) {
      throw limitExceeded(
        'eventSize',
        `Emitting event of size ${size} bytes. Limit is ${MAX_EVENT_SIZE} bytes.`,
      );
    }
    this.#totalSize += size;
    if (this.#totalSize > MAX_TOTAL_SIZE) {
      throw limitExceeded(
        'totalEventSize',
        `Reached total event size of size ${this.#totalSize} bytes. Limit is ${MAX_TOTAL_SIZE} bytes.`,
      );
    }
  }

  emit(type: StructTag, contents: Uint8Array, stream?: Address): void {
    if (this.events.length - this.#countBeforeCall >= MAX_EVENTS) throw limitExceeded('events', TOO_MANY);
    this.events.push({
      packageId: this.#packageId,
      module: this.#module,
      sender: this.sender,
      type,
      contents,
      stream,
    });
  }
}
