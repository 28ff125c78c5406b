import { parentPort, workerData } from 'node:worker_threads';
import { type TestJob, takeTests } from './test-queue.js';
import { TestVm } from './test-vm.js';

const job = workerData as TestJob;
for (const finished of takeTests(new TestVm(job.build), job)) parentPort?.postMessage(finished);
