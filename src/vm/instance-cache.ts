/** One value for each list of type arguments. Weak, so the types of a reverted package can be freed. */
export class InstanceCache<Value> {
  #value: Value | undefined;
  #next: WeakMap<object, InstanceCache<Value>> | undefined;

  get(typeArguments: readonly object[], create: () => Value): Value {
    let node: InstanceCache<Value> = this;
    for (const argument of typeArguments) {
      node.#next ??= new WeakMap();
      let child = node.#next.get(argument);
      if (!child) {
        child = new InstanceCache();
        node.#next.set(argument, child);
      }
      node = child;
    }
    node.#value ??= create();
    return node.#value;
  }
}
