import { cachedCompilerResult } from '../compiler/cache.js';
import {
  type CompilerInput,
  type CompilerOutput,
  type CompilerPackage,
  compile,
} from '../compiler/compiler.js';
import { CompileError } from '../support/errors.js';
import { contentHash } from '../support/files.js';

// A dependency gets a new ID on every fresh chain, which would defeat the cache. So the compiler sees
// stand-ins, and the real IDs are put into its output. It uses only the order of addresses, which is kept.

/** An ID that came out of a hash, and so lies above every address that people choose. */
const DERIVED_ID = /^0x(?!0{16})[0-9a-f]{64}$/;
const ID_DIGITS = 64;
const RANK_DIGITS = 4;
const HEX_ID = /[0-9a-f]{64}/g;

/** The digits of each stand-in, by those of its real ID. */
function standInsFor({ root, dependencies }: CompilerInput): Map<string, string> {
  const packages = [root, ...dependencies];
  const ids = new Set(
    packages.flatMap(({ addresses, publishedAt = '' }) => [...Object.values(addresses), publishedAt]),
  );
  const derived = [...ids].filter((id) => DERIVED_ID.test(id)).map((id) => id.slice(2));
  const sources = packages.flatMap(({ sources }) => Object.values(sources));
  // Source that spells out an ID must see the same one.
  const isSpelledOut = (digits: string): boolean => {
    const pattern = new RegExp(digits.replace(/^0+/, ''), 'i');
    return sources.some((text) => pattern.test(text));
  };
  if (derived.some(isSpelledOut)) return new Map();
  const standIn = (rank: number): string =>
    `f${rank.toString(16).padStart(RANK_DIGITS, '0')}${contentHash(['stand-in', rank])}`.slice(0, ID_DIGITS);
  return new Map(derived.sort().map((digits, rank) => [digits, standIn(rank)]));
}

function inText(text: string, replacements: Map<string, string>): string {
  return text.replace(HEX_ID, (digits) => replacements.get(digits) ?? digits);
}

function inJson<Value>(value: Value, replacements: Map<string, string>): Value {
  return JSON.parse(inText(JSON.stringify(value), replacements));
}

/** An address stands as its 32 bytes, both in the table of addresses and in constants. */
function inBytecode(module: string, replacements: Map<string, string>): string {
  const bytes = Buffer.from(module, 'base64');
  for (const [from, to] of replacements) {
    for (let at = bytes.indexOf(from, 0, 'hex'); at >= 0; at = bytes.indexOf(from, at + 1, 'hex'))
      bytes.write(to, at, 'hex');
  }
  return bytes.toString('base64');
}

/** What `compile` gives, but for the digest, from the cache wherever the dependencies are published. */
export async function compileRelocated(input: CompilerInput): Promise<Omit<CompilerOutput, 'digest'>> {
  const standIns = standInsFor(input);
  const realIds = new Map(Array.from(standIns, ([real, standIn]) => [standIn, real]));
  const moved = ({ sources, ...rest }: CompilerPackage): CompilerPackage => ({
    ...inJson(rest, standIns),
    sources,
  });
  const portable = { ...input, root: moved(input.root), dependencies: input.dependencies.map(moved) };
  try {
    const { modules, digest: _, ...rest } = await cachedCompilerResult(portable, () => compile(portable));
    return { ...inJson(rest, realIds), modules: modules.map((module) => inBytecode(module, realIds)) };
  } catch (error) {
    throw error instanceof CompileError
      ? new CompileError(error.packageName, inText(error.diagnostics, realIds))
      : error;
  }
}
