import { toHex } from '../../types/bytes.js';
import { changeKindOf, type Effects, type ObjectChange } from '../../types/effects.js';
import { effectsDigest } from '../../types/effects-bcs.js';
import type { MoveEvent } from '../../types/event.js';
import { formatExecutionError } from '../../types/execution-error-text.js';
import type { Owner, SuiObject } from '../../types/object.js';
import type { Outcome } from '../../types/outcome.js';
import { shortType } from '../../types/type-tag.js';

export interface Difference {
  readonly subject: string;
  readonly recorded: string;
  readonly replayed: string;
}

type Facts = Map<string, string>;

const NONE = 'none';

function describeOwner(owner: Owner): string {
  return Object.values(owner).join(' ');
}

function describeChange(change: ObjectChange): string {
  const { input, output } = change;
  const from = input ? ` from version ${input.version}` : '';
  if (output?.kind !== 'AccumulatorWrite') return `${changeKindOf(change)}${from}`;
  const amount = 'amount' in output ? output.amount : output.events.map(({ digest }) => digest).join();
  return `${output.operation} of ${amount} for ${output.address}`;
}

function describeEvent({ type, packageId, module, contents }: MoveEvent): string {
  return `${shortType(type)} from ${packageId}::${module}: 0x${toHex(contents)}`;
}

/** The parts of an object, so that a difference in its digest comes with its cause. */
function addObject(facts: Facts, object: SuiObject): void {
  const add = (part: string, value: unknown): unknown => facts.set(`${part} of ${object.id}`, String(value));
  add('storage rebate', object.storageRebate);
  if (object.kind === 'move') {
    add('type', shortType(object.type));
    add('public transfer', object.hasPublicTransfer);
    add('contents', `0x${toHex(object.contents)}`);
    return;
  }
  add('version', object.version);
  add('linkage', Array.from(object.linkage.values(), ({ id, version }) => `${id} v${version}`).join(', '));
  add(
    'type origins',
    object.typeOrigins.map((origin) => `${origin.package}::${origin.module}::${origin.name}`).join(', '),
  );
  for (const [name, bytecode] of object.modules) add(`module ${name}`, `0x${toHex(bytecode)}`);
}

function factsOf({ effects, events, written }: Compared, isFirstFormat: boolean): Facts {
  const { failure, gasUsed } = effects;
  const facts: Facts = new Map([
    ['status', failure ? formatExecutionError(failure, 'debug') : 'success'],
    ['computation cost', String(gasUsed.computationCost)],
    ['storage cost', String(gasUsed.storageCost)],
    ['storage rebate', String(gasUsed.storageRebate)],
    ['non-refundable storage fee', String(gasUsed.nonRefundableStorageFee)],
    ['Lamport version', String(effects.lamportVersion)],
    ['events digest', effects.eventsDigest ?? NONE],
    ['dependencies', effects.dependencies.join(', ')],
  ]);
  for (const change of effects.changedObjects) {
    const { id, output } = change;
    if (isFirstFormat && changeKindOf(change) === 'createdThenWrapped') continue;
    facts.set(`object ${id}`, describeChange(change));
    if (output?.kind === 'ObjectWrite') facts.set(`owner of ${id}`, describeOwner(output.owner));
    const object = written.get(id);
    if (object) addObject(facts, object);
    if (output && 'digest' in output) facts.set(`digest of ${id}`, output.digest);
  }
  for (const each of effects.unchangedConsensusObjects)
    facts.set(`read of ${each.id}`, `${each.kind}${'version' in each ? ` at version ${each.version}` : ''}`);
  for (const [index, event] of events.entries()) facts.set(`event ${index}`, describeEvent(event));
  return facts;
}

/** `written` holds the objects to compare part by part, which is the same set on both sides. */
export type Compared = Pick<Outcome, 'effects' | 'events' | 'written'>;

/** Empty only if the effects are the same: byte for byte, or in every field where Sui's first format was recorded. */
export function differencesBetween(recorded: Compared, replayed: Compared): Difference[] {
  const isFirstFormat = recorded.effects.firstFormat !== undefined;
  const hasSameEvents = recorded.effects.eventsDigest === replayed.effects.eventsDigest;
  const [left, right] = [recorded, replayed].map((each) =>
    factsOf(hasSameEvents ? { ...each, events: [] } : each, isFirstFormat),
  ) as [Facts, Facts];
  const differences = [...new Set([...left.keys(), ...right.keys()])]
    .map((subject) => ({
      subject,
      recorded: left.get(subject) ?? NONE,
      replayed: right.get(subject) ?? NONE,
    }))
    .filter((each) => each.recorded !== each.replayed);
  if (differences.length > 0 || isFirstFormat) return differences;
  const digestOf = ({ effects }: { effects: Effects }): string => effectsDigest(effects);
  return digestOf(recorded) === digestOf(replayed)
    ? []
    : [{ subject: 'effects digest', recorded: digestOf(recorded), replayed: digestOf(replayed) }];
}
