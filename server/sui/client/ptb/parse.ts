import { PtbError, suggestion } from './diagnostics.js';
import { type Ptb, type Settings, type Step, SWITCHES, type Value } from './syntax.js';
import { INTEGER_KINDS, TermParser } from './term-parser.js';
import { describeToken, isLast, type Token } from './tokens.js';

const KEYWORDS: readonly string[] = ['address', 'bool', 'vector', 'some', 'none', 'gas', ...INTEGER_KINDS];

const STEPS: Readonly<Record<Step['kind'], (parser: TermParser) => Step>> = {
  'transfer-objects': (parser) => ({
    kind: 'transfer-objects',
    objects: parser.array(),
    recipient: parser.value(),
  }),
  'split-coins': (parser) => ({ kind: 'split-coins', coin: parser.value(), items: parser.array() }),
  'merge-coins': (parser) => ({ kind: 'merge-coins', coin: parser.value(), items: parser.array() }),
  'make-move-vec': (parser) => ({
    kind: 'make-move-vec',
    type: parser.bracketedType(),
    items: parser.array(),
  }),
  publish: (parser) => ({ kind: 'publish', path: parser.path() }),
  upgrade: (parser) => ({ kind: 'upgrade', path: parser.path(), cap: parser.value() }),
  'move-call'(parser) {
    const target = parser.member();
    const items: Value[] = [];
    while (!parser.isAtCommandEnd) items.push(parser.value());
    return { kind: 'move-call', target, items };
  },
  assign(parser) {
    const name = parser.identifier();
    if (KEYWORDS.includes(name.text)) {
      throw new PtbError(
        name,
        `Expected a variable name but found reserved word '${name.text}'.`,
        `These are reserved: ${KEYWORDS.join(', ')}`,
      );
    }
    return { kind: 'assign', name, value: parser.isAtCommandEnd ? undefined : parser.value() };
  },
};

function soleAmount(parser: TermParser, earlier: bigint | undefined, plural: string): bigint {
  const value = parser.amount();
  if (earlier !== undefined) throw new PtbError(value, `Multiple ${plural} found.`);
  return value.value;
}

const SETTINGS: {
  readonly [Name in keyof Settings]-?: (parser: TermParser, earlier: Settings) => Settings[Name];
} = {
  'gas-budget': (parser, earlier) => soleAmount(parser, earlier['gas-budget'], 'gas budgets'),
  'gas-price': (parser, earlier) => soleAmount(parser, earlier['gas-price'], 'gas prices'),
  'gas-sponsor': (parser) => parser.addressLiteral(),
  sender: (parser) => parser.addressLiteral(),
  'gas-coin'(parser) {
    const coins = [parser.addressLiteral()];
    while (parser.sees('@')) coins.push(parser.addressLiteral());
    return coins;
  },
};

function isKeyOf<Table extends object>(table: Table, name: string): name is string & keyof Table {
  return Object.hasOwn(table, name);
}

function readCommand(parser: TermParser, ptb: Ptb): void {
  const token = parser.take();
  const { kind, text } = token;
  const switched = SWITCHES.find((name) => name === text);
  if (kind !== 'command')
    throw new PtbError(token, `Unexpected ${describeToken(token)}`, 'Expected to find a command here');
  if (switched) {
    ptb.switches.add(switched);
  } else if (isKeyOf(STEPS, text)) {
    ptb.steps.push({ ...STEPS[text](parser), ...parser.since(token) });
  } else if (isKeyOf(SETTINGS, text)) {
    Object.assign(ptb.settings, { [text]: SETTINGS[text](parser, ptb.settings) });
  } else {
    const names = [...SWITCHES, ...Object.keys(STEPS), ...Object.keys(SETTINGS)];
    throw new PtbError(token, `Unknown ${describeToken(token)}`, suggestion(text, names, '--'));
  }
}

/** After a mistake it goes on at the next command, so that one run shows them all. */
export function parsePtb(tokens: readonly Token[]): { ptb: Ptb; errors: PtbError[] } {
  const parser = new TermParser(tokens);
  const ptb: Ptb = { steps: [], switches: new Set(), settings: {} };
  const errors: PtbError[] = [];
  while (parser.next.kind !== 'end') {
    const isHopeless = isLast(parser.next);
    try {
      readCommand(parser, ptb);
    } catch (error) {
      if (!(error instanceof PtbError)) throw error;
      errors.push(error);
      while (!parser.isAtCommandEnd) parser.take();
    }
    if (isHopeless) break;
  }
  return { ptb, errors };
}
