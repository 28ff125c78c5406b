/** `base` with some members replaced. Its own methods still run on `base`, and so never see the replacements. */
export function overriding<Base extends object>(base: Base, replacements: Partial<Base>): Base {
  return new Proxy(base, {
    get(_, name) {
      if (name in replacements) return Reflect.get(replacements, name);
      const member: unknown = Reflect.get(base, name);
      return typeof member === 'function' ? member.bind(base) : member;
    },
  });
}
