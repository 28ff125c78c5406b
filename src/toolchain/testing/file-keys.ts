import type { CompilerInput } from '../compiler/compiler.js';
import { IMPLICIT_MODULES } from '../packages/framework.js';
import { codeOf, MODULE_DECLARATION } from '../packages/move-text.js';
import { contentHash } from '../support/files.js';
import { replaceBodies, signaturesOf } from './signatures.js';

export interface KeyedFile {
  /** `package/path`. */
  name: string;
  signatures: string;
  /** The same whenever the file would compile to the same code. */
  key: string;
}

interface Described {
  name: string;
  signatures: string;
  /** Its package's place in dependency order. */
  level: number;
  declared: string[];
  /** Every word that could name a module. */
  mentioned: Set<string>;
  isImplicit: boolean;
  isOfRoot: boolean;
  interfaceHash: string;
  wholeHash: string;
}

const PATH_OR_USE = /\buse\b[^;]*;|\b\w+(?=`?\s*::)/g;
/** With it, one file adds to the module of another. */
const MODULE_EXTENSION = /\bextend\s+module\b/;

function describeFiles({ root, dependencies }: CompilerInput): Described[] {
  return [...dependencies, root].flatMap((current, level) =>
    Object.entries(current.sources).map(([path, text]) => {
      const code = codeOf(text);
      const declared = Array.from(code.matchAll(MODULE_DECLARATION), ([, , , module]) => module ?? '');
      const name = `${current.name}/${path}`;
      const signatures = signaturesOf(text, code);
      const hashOf = (content: string): string =>
        contentHash([name, current.edition, current.addresses, content]);
      return {
        name,
        signatures,
        level,
        declared,
        mentioned: new Set(code.match(PATH_OR_USE)?.join(' ').match(/\w+/g)),
        // Methods of primitive types reach 0x1 unnamed.
        isImplicit:
          current.name === 'MoveStdlib'
            ? path.startsWith('sources/')
            : current.name === 'Sui' && declared.some((module) => IMPLICIT_MODULES.includes(module)),
        isOfRoot: current === root,
        // Source maps point into macros, so in their files every offset matters.
        interfaceHash: hashOf(/\bmacro\b/.test(code) ? signatures : replaceBodies(text, code, () => '')),
        wholeHash: hashOf(text),
      };
    }),
  );
}

/** Each file, with all that it names, directly or through others. */
function reachOf(files: Described[]): Map<Described, Set<Described>> {
  const isNamedBy = (file: Described, other: Described): boolean =>
    other.level <= file.level &&
    (other.isImplicit || other.declared.some((module) => file.mentioned.has(module)));
  const named = new Map(files.map((file) => [file, files.filter((other) => isNamedBy(file, other))]));
  return new Map(
    files.map((file) => {
      const reached = new Set([file]);
      for (const each of reached) for (const other of named.get(each) ?? []) reached.add(other);
      return [file, reached];
    }),
  );
}

/**
 * A file's code depends on its own text and on the interfaces of the files that it reaches. Files that reach each
 * other depend on each other's whole text, since the compiler needs their bodies to refuse a circle of modules.
 */
export function keyedFiles(input: CompilerInput): KeyedFile[] {
  const isExtended = [...input.dependencies, input.root].some(({ sources }) =>
    Object.values(sources).some((text) => MODULE_EXTENSION.test(text)),
  );
  const everything = isExtended && contentHash(input);
  const reach = reachOf(describeFiles(input));
  return Array.from(reach, ([file, reached]) => {
    const hashes = Array.from(reached, (other) =>
      reach.get(other)?.has(file) ? other.wholeHash : other.interfaceHash,
    );
    return {
      name: file.name,
      signatures: file.signatures,
      key: contentHash([everything, file.isOfRoot, hashes]),
    };
  });
}
