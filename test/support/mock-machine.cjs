// Preloaded, this shows a process the files under MOCK_MACHINE in place of its control groups, and 16 cores.
const fs = require('node:fs');

const { readFileSync } = fs;
fs.readFileSync = (file, ...rest) =>
  readFileSync(
    /^\/(proc\/self|sys\/fs)\/cgroup/.test(file) ? process.env.MOCK_MACHINE + file : file,
    ...rest,
  );
require('node:os').availableParallelism = () => 16;
require('node:module').syncBuiltinESMExports();
