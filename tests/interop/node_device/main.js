"use strict";
// A second SMI device for the tests, on another OPC UA stack. It shares no code with the suite, so that it
// shares none of its assumptions. Install with `npm ci`; `node main.js --help` lists the options.

const { parseOptions } = require("./options");

function serve(options) {
  // The stack logs to standard output, which is kept for "ready".
  console.log = console.error;
  // Nothing needs saving, and an orderly shutdown of the stack takes seconds.
  const stop = () => process.exit(0);
  process.on("SIGINT", stop).on("SIGTERM", stop);
  process.stdin.on("end", stop).on("error", stop).resume();

  // Loaded late, so that listing the faults needs no node_modules.
  const { startDevice } = require("./device");
  startDevice(options).then(
    () => process.stdout.write("ready\n"),
    (error) => {
      console.error(error);
      process.exit(1);
    },
  );
}

let options;
try {
  options = parseOptions(process.argv.slice(2));
} catch (error) {
  console.error(`${error.message}\nSee --help.`);
  process.exit(2);
}
if (options.print) console.log(options.print);
else serve(options);
