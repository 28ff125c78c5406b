import type { SourceFile } from '../../types/source-map.js';
import { codeOf, MODULE_DECLARATION } from './move-text.js';

export interface DeclaredTest {
  /** `address::module::function`. */
  name: string;
  /** Where its attributes begin in the source. */
  start: number;
  hasParameters: boolean;
}

const ATTRIBUTES = String.raw`(?:#\s*\[(?:[^\[\]]|\[[^\[\]]*\])*\]\s*)+`;
const MODIFIERS = String.raw`(?:(?:public(?:\s*\(\s*\w+\s*\))?|entry)\s*)*`;
const DECLARATION = new RegExp(
  String.raw`${MODULE_DECLARATION.source}|(${ATTRIBUTES})${MODIFIERS}fun\s+\x60?(\w+)[^(]*\(\s*([^\s)])?`,
  'g',
);
const TEST_ATTRIBUTE = /[[,]\s*(?:test|random_test)\s*[(,\]]/;

export function declaredTests(source: string): DeclaredTest[] {
  const tests: DeclaredTest[] = [];
  let address = '';
  let module = '';
  for (const match of codeOf(source).matchAll(DECLARATION)) {
    const [, blockAddress, moduleAddress, moduleName, attributes, functionName, firstParameter] = match;
    address = blockAddress ?? moduleAddress ?? address;
    module = moduleName ?? module;
    if (attributes && TEST_ATTRIBUTE.test(attributes)) {
      const name = `${address}::${module}::${functionName}`;
      tests.push({
        name,
        start: match.index,
        hasParameters: firstParameter !== undefined,
      });
    }
  }
  return tests;
}

const TEST_MODE_ATTRIBUTE = /[[,]\s*(?:(?:test|random_test|test_only)\s*[(,\]]|mode\s*\([^)]*\btest\b)/;
const MODULE_OR_FUNCTION = new RegExp(
  String.raw`(${ATTRIBUTES})?(?:\b(?:extend\s+)?(module)\s|${MODIFIERS}(?:(?:native|macro)\s+)?\bfun\s+)`,
  'g',
);

/** Tells whether an offset lies in a function or macro that exists only in tests, by its own attributes or its module's. */
function testCodeIn(source: string): (offset: number) => boolean {
  const declarations: { start: number; isTestCode: boolean }[] = [];
  let isTestModule = false;
  for (const match of codeOf(source).matchAll(MODULE_OR_FUNCTION)) {
    const [, attributes = '', moduleKeyword] = match;
    const isTestOnly = TEST_MODE_ATTRIBUTE.test(attributes);
    if (moduleKeyword) isTestModule = isTestOnly;
    declarations.push({ start: match.index, isTestCode: isTestOnly || isTestModule });
  }
  return (offset) => declarations.findLast(({ start }) => start <= offset)?.isTestCode ?? false;
}

/** Tells whether publishing the package named `root` would publish the code at an offset of a file. */
export function productCodeOf(root: string): (file: SourceFile, offset: number) => boolean {
  const testCode = new Map<SourceFile, (offset: number) => boolean>();
  return (file, offset) => {
    if (file.package !== root || !file.path.startsWith('sources/')) return false;
    if (!testCode.has(file)) testCode.set(file, testCodeIn(file.text));
    return !testCode.get(file)?.(offset);
  };
}
