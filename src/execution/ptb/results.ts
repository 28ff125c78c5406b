import type { ObjectWrite } from '../../natives/sui/object-runtime.js';
import type { ObjectId } from '../../types/address.js';
import type { MoveObject } from '../../types/object.js';
import type { StructTag } from '../../types/type-tag.js';
import { Ability, serializeValue } from '../../vm/index.js';
import { failure } from './failures.js';
import type { Interpreter } from './interpreter.js';
import type { ProgramResult, WrittenMoveObject, WrittenObject } from './run.js';
import type { Slot } from './typed-program.js';

function writtenObject(
  id: ObjectId,
  { owner, type, contents }: ObjectWrite,
  maxSize: number,
): WrittenMoveObject {
  const size = contents.length;
  if (size > maxSize) {
    const message = `Object ${id} takes ${size} bytes, and the limit is ${maxSize}`;
    throw failure({ kind: 'MoveObjectTooBig', size, maxSize }, message);
  }
  const hasPublicTransfer = type.has(Ability.Store);
  return { kind: 'move', id, type: type.tag as StructTag, hasPublicTransfer, contents, owner };
}

function checkStillShared(id: ObjectId, { written, deletedIds }: ProgramResult): void {
  const owner = written.get(id)?.owner;
  if (owner?.kind === 'shared' || deletedIds.has(id)) return;
  const fate =
    !owner || owner.kind === 'object' ? 'wrapped' : owner.kind === 'immutable' ? 'frozen' : 'transferred';
  const message = `Shared object ${id} cannot be ${fate}: taken by value, it must be shared again or deleted`;
  throw failure({ kind: 'SharedObjectOperationNotAllowed' }, message);
}

/** Gathers what a program did once its last command has run, and applies the rules that need all of it. */
export function collectResult(interpreter: Interpreter): ProgramResult {
  const { program, values, gasCoin, host } = interpreter;
  gasCoin?.release();

  const mutableInputs: [Slot, MoveObject][] = [];
  for (const slot of program.fixedInputs) {
    if (slot.source.kind === 'object' && slot.source.isMutable)
      mutableInputs.push([slot, slot.source.object]);
  }
  if (gasCoin?.source.kind === 'coin') mutableInputs.push([program.gas, gasCoin.source.coin]);
  const kept = new Map<ObjectId, ObjectWrite>();
  for (const [slot, { id, owner }] of mutableInputs) {
    const value = values.peek(slot);
    if (value) kept.set(id, { owner, type: slot.type, contents: serializeValue(slot.type, value) });
  }

  const { writes, createdIds, deletedIds, modified } = host.objects.finish(kept);
  for (const [, object] of mutableInputs) modified.set(object.id, object);
  if (gasCoin && !gasCoin.destination) createdIds.delete(gasCoin.id);

  const written = new Map<ObjectId, WrittenObject>();
  for (const [id, write] of writes) written.set(id, writtenObject(id, write, host.objects.limits.objectSize));
  for (const published of interpreter.publisher.published) {
    written.set(published.id, published);
    createdIds.add(published.id);
  }

  const result: ProgramResult = {
    written,
    createdIds,
    deletedIds,
    modified,
    events: host.events.events,
    accumulatorWrites: host.accumulators.writes,
    gasLocation: gasCoin?.destination,
    commandOutputs: interpreter.outputs?.all,
  };
  for (const [, { id, owner }] of mutableInputs) if (owner.kind === 'shared') checkStillShared(id, result);
  return result;
}
