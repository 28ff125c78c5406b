#!/usr/bin/env node
// Scripts call `sui` hundreds of times, so it has a bundle of its own in which the node is not loaded first.
await import(process.argv[2] === 'sui' ? './sui/index.js' : './main.js');

export {};
