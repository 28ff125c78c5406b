/** What running code may not exceed on Sui. */
export const RUNTIME_LIMITS = {
  /** Frames waiting for a callee; the running one is not counted. */
  suspendedFrames: 1024,
  /** Operands of all frames together. */
  operandStack: 1024,
  vectorLength: 262_144,
  valueDepth: 128,
  typeInstantiationNodes: 128,
  layoutNodes: 512,
} as const;
