// Preloaded into a node that runs with --expose-gc. Answers each message with the bytes still in use.
process.on('message', () => {
  // Buffers are released one collection after their owners.
  globalThis.gc?.();
  globalThis.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  process.send?.(heapUsed + external);
});
process.channel?.unref();
