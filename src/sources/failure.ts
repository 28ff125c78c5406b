import type { ObjectId } from '../types/address.js';
import type { Failure } from '../types/effects.js';
import type { MoveLocation } from '../types/execution-error.js';
import type { Outcome } from '../types/outcome.js';
import type { StateReader } from '../types/state.js';
import { programOf } from '../types/transaction.js';
import {
  type CleverError,
  decodeCleverError,
  describeCallStack,
  errorNameOf,
  type MappedModule,
  readModule,
  type SourceFrame,
} from '../vm/index.js';
import { findBuiltSource } from './built-sources.js';
import { findSource } from './chain-sources.js';
import { ourFrameworkModule } from './framework-source.js';
import { mappedModule, type PackageSource, pathOf } from './package-source.js';

export type Ran = Pick<Outcome, 'transaction' | 'effects' | 'failureDetail'>;

export interface LocatedFrame extends SourceFrame {
  /** Of the file of `position`. */
  readonly path: string | undefined;
}

export interface LocatedFailure extends Failure {
  /** The cause in words, where the error's kind leaves it out. */
  readonly message: string | undefined;
  readonly clever: CleverError | undefined;
  /** The name of the abort code. */
  readonly constant: string | undefined;
  /** Innermost first. A macro has one of its own, before that of the function that it was expanded in. */
  readonly frames: readonly LocatedFrame[];
}

interface Code {
  readonly modules: ReadonlyMap<string, Uint8Array>;
  readonly source: PackageSource | undefined;
}

function codeOf(state: StateReader, { transaction, effects, failureDetail }: Ran, id: ObjectId): Code {
  const command = programOf(transaction.data.kind)?.commands[effects.failure?.command ?? -1];
  // A package whose `init` fails never reaches the state.
  if (command && 'modules' in command && id === failureDetail?.callStack?.at(-1)?.package) {
    const modules = new Map(command.modules.map((bytes) => [readModule(bytes).self.name, bytes]));
    return { modules, source: findBuiltSource(command.modules) };
  }
  const object = state.getObject(id);
  return object?.kind === 'package'
    ? { modules: object.modules, source: findSource(object) }
    : { modules: new Map(), source: undefined };
}

/** Where in its source a transaction failed, as far as we have that source. */
export function locateFailure(state: StateReader, ran: Ran): LocatedFailure | undefined {
  const { failure } = ran.effects;
  if (!failure) return undefined;
  const packages = new Map<ObjectId, Code>();
  const codeAt = ({ package: id }: MoveLocation): Code => {
    if (!packages.has(id)) packages.set(id, codeOf(state, ran, id));
    return packages.get(id) as Code;
  };
  const moduleAt = (location: MoveLocation): MappedModule | undefined => {
    const { source, modules } = codeAt(location);
    const bytes = modules.get(location.module);
    return source && bytes && mappedModule(source, bytes);
  };

  const abort = failure.error.kind === 'MoveAbort' ? failure.error : undefined;
  const aborting = abort && codeAt(abort.location).modules.get(abort.location.module);
  const clever = aborting && decodeCleverError(readModule(aborting), abort.code);
  const twin =
    abort && !moduleAt(abort.location)
      ? ourFrameworkModule(abort.location.package, abort.location.module)
      : undefined;
  const knownName = clever ? clever.constant?.name : abort && twin && errorNameOf(twin, abort.code);
  const frames = describeCallStack(
    ran.failureDetail?.callStack ?? [],
    // A frame further out must not name a code that has its name.
    twin && (clever || knownName) ? undefined : abort?.code,
    moduleAt,
  ).map((frame, index): LocatedFrame => {
    const { source } = codeAt(frame.location);
    const path = source && frame.position && pathOf(source, frame.position.file);
    return { ...frame, path, constant: frame.constant ?? (index === 0 ? knownName : undefined) };
  });
  const constant = knownName ?? frames.find((frame) => frame.constant)?.constant;
  return { ...failure, message: ran.failureDetail?.message, clever, constant, frames };
}
