const MAX_KEPT = 256;

/** For a pure function that is mostly asked what it was asked just before. Callers share its results. */
export function remembering<Result>(compute: (key: string) => Result): (key: string) => Result {
  const recent = new Map<string, Result>();
  return (key) => {
    let result = recent.get(key);
    if (result === undefined) {
      result = compute(key);
      if (recent.size >= MAX_KEPT) recent.clear();
      recent.set(key, result);
    }
    return result;
  };
}
