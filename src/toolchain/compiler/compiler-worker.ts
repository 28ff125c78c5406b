import { parentPort } from 'node:worker_threads';
import { CompilerInstance } from './binary/instance.js';
import { JOBS } from './binary/jobs.js';

parentPort?.once(
  'message',
  ({ binary, job, request }: { binary: object; job: keyof typeof JOBS; request: never }) => {
    parentPort?.postMessage(JOBS[job](new CompilerInstance(binary), request));
  },
);
