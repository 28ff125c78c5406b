// Preloaded into a node that runs with --expose-gc. Answers with the bytes still in use, or its processor time.
process.on('message', (question) => {
  if (question === 'seconds') {
    const { user, system } = process.cpuUsage();
    process.send?.((user + system) / 1e6);
    return;
  }
  // Buffers are released one collection after their owners.
  globalThis.gc?.();
  globalThis.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  process.send?.(heapUsed + external);
});
process.channel?.unref();
