/** Sui 1.62 had these public. Each has a public counterpart in the modules named. */
const MADE_PRIVATE =
  /(?:'|::)((?:num_(?:max|min|diff|divide_and_round_up|pow|sqrt|to_string))|try_as_u\d+|uq_\w+)!?'/;
const FIXED_POINT_PREFIX = 'uq_';

/** To the compiler such a macro is merely unbound, which reads as a gap in our framework. */
export function withPrivateMacroNotes(diagnostics: string): string {
  return diagnostics.replace(/^error\[(?:.+\n)+/gm, (diagnostic) => {
    const macro = diagnostic.includes('std::macros') ? MADE_PRIVATE.exec(diagnostic)?.[1] : undefined;
    if (!macro) return diagnostic;
    const name = macro.replace(/^(?:num|uq)_/, '');
    const instead = macro.startsWith(FIXED_POINT_PREFIX)
      ? `std::uq32_32::${name}`
      : `x.${name}(…) on the integer`;
    return `${diagnostic}  = Sui has made std::macros::${macro} private, so this fails with today's Sui CLI too. Use ${instead}.\n`;
  });
}
