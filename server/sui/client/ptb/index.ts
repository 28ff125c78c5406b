import { renderGas } from '../../../json-rpc/render/basics.js';
import { rawCommand } from '../../command-line/command.js';
import { SuiError } from '../../errors.js';
import { note, print, printResult } from '../../output.js';
import { table } from '../../tables.js';
import type { ClientOptions } from '../options.js';
import { gasText } from '../render/response-tables.js';
import { printReport, send } from '../sending.js';
import { Session } from '../session.js';
import { describeError, PtbError } from './diagnostics.js';
import { parsePtb } from './parse.js';
import { type Ptb, stepText } from './syntax.js';
import { tokenize } from './tokens.js';
import { translate } from './translate.js';

const HELP = `Build and run a programmable transaction

Usage: sui client ptb COMMAND…

Commands:
  --assign NAME [VALUE]                     Name a value, or the result of the command before
  --split-coins COIN [AMOUNT, …]
  --merge-coins COIN [COIN, …]
  --transfer-objects [OBJECT, …] ADDRESS
  --make-move-vec <TYPE> [VALUE, …]
  --move-call PACKAGE::MODULE::FUNCTION <TYPE, …> VALUE…
  --publish FOLDER
  --upgrade FOLDER @CAP

Values: 1, 0xffu8, true, "text", @0x5, gas, vector[1, 2], some(1), none, NAME, NAME.0, or an alias

Options:
  --gas-budget MIST, --gas-price MIST, --gas-coin @ID…, --gas-sponsor @ADDRESS, --sender @ADDRESS
  --preview, --dry-run, --dev-inspect, --tx-digest, --skip-signing
  --serialize-unsigned-transaction, --serialize-signed-transaction
  --json, --summary, --warn-shadows`;

function refusal(words: string[], errors: PtbError[], stage: string): SuiError {
  const noun = errors.length > 1 ? 'errors' : 'error';
  note(
    [`Encountered ${noun} when ${stage} PTB:`, ...errors.map((error) => describeError(words, error))].join(
      '\n',
    ),
  );
  return new SuiError(`Could not build PTB due to previous ${noun}`);
}

function preview({ steps, settings, switches }: Ptb): string {
  const rows = [
    ...steps.map((step) => [step.kind, stepText(step)]),
    ...(['gas-budget', 'gas-price', 'gas-sponsor', 'gas-coin', 'sender'] as const)
      .filter((name) => settings[name] !== undefined)
      .map((name) => [name, [settings[name]].flat().join('\n')]),
    ...(['json', 'summary', 'warn-shadows'] as const)
      .filter((name) => switches.has(name))
      .map((name) => [name, 'true']),
  ];
  return table(['PTB Preview', ['command', 'values'], ...rows], { rulesAfter: [0, 1] });
}

function warnOfShadows(words: string[], { steps }: Ptb): void {
  const names = steps.flatMap((step) => (step.kind === 'assign' ? step.name : []));
  const warnings = names
    .filter((name, index) => names.findIndex(({ text }) => text === name.text) < index)
    .map((name) =>
      describeError(words, new PtbError(name, `Variable '${name.text}' used again here (shadowed)`)),
    );
  if (warnings.length > 0)
    note([`Warning${warnings.length > 1 ? 's' : ''} produced when building PTB:`, ...warnings].join('\n'));
}

async function runProgram(words: string[], program: Ptb, options: ClientOptions): Promise<void> {
  const { settings, switches } = program;
  const session = await Session.open(options);
  const gas = settings['gas-coin'] ?? [];
  const sender = settings.sender ?? (await session.senderPaying(gas));
  if (switches.has('warn-shadows')) warnOfShadows(words, program);
  const kind = await translate(session, sender, program.steps);
  if (Array.isArray(kind)) throw refusal(words, kind, 'building');
  const report = await send(session, sender, kind, {
    gas,
    gasBudget: settings['gas-budget'],
    gasPrice: settings['gas-price'],
    gasSponsor: settings['gas-sponsor'],
    dryRun: switches.has('dry-run'),
    devInspect: switches.has('dev-inspect'),
    txDigest: switches.has('tx-digest'),
    skipSigning: switches.has('skip-signing'),
    serializeUnsignedTransaction: switches.has('serialize-unsigned-transaction'),
    serializeSignedTransaction: switches.has('serialize-signed-transaction'),
  });
  // Sui's `ptb` heeds `--json` only for a transaction that ran.
  const format = { json: switches.has('json') && report.executed !== undefined };
  if (!report.executed || !switches.has('summary')) return printReport(format, report);
  const { transactionDigest: digest, gasUsed } = report.executed.effects;
  const cost = renderGas(gasUsed) as Parameters<typeof gasText>[0];
  printResult(format, { digest, status: 'Success', gas_cost: cost }, () =>
    table(['PTB Execution Summary', `Digest: ${digest}`, 'Status: success', gasText(cost, '')]),
  );
}

export const ptb = rawCommand({
  about: 'Build and run a programmable transaction',
  async run(words, options: ClientOptions) {
    const tokens = tokenize(words);
    const asksForHelp = tokens.some(
      ({ kind, text }) => (kind === 'command' && text === 'help') || (kind === 'flag' && text === 'h'),
    );
    if (asksForHelp || words.length === 0) return print(HELP);
    const { ptb: program, errors } = parsePtb(tokens);
    if (errors.length > 0) throw refusal(words, errors, 'parsing');
    if (program.switches.has('preview')) print(preview(program));
    else await runProgram(words, program, options);
    // A `--json` before the first command is the client's own, to which `ptb` has nothing to show.
    if (options.json) print('null');
  },
});
