// The built command beside its peers, as a Markdown table. Usage: npm run bench [-- SECTION...]
import { cpus } from 'node:os';
import { publicData } from '../test/support/vectors.js';
import { bare, count, shards } from './solver/searching.js';
import { hard, large, longCycle, rotations, scaling, starts, stream } from './solver/solving.js';

const SECTIONS = {
  hard,
  scaling,
  large,
  stream,
  count,
  rotations,
  bare,
  starts,
  shards,
  'long-cycle': longCycle,
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = asked.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no section "${unknown}". Choose from ${Object.keys(SECTIONS).join(', ')}.`);
  process.exit(2);
}
if (!publicData)
  console.error('BLUE_BRANCH_PUBLIC_DATA is not set, so the rows on public graphs are left out.');

console.log(`${cpus().length} cores, ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log('| Job | Blue Branch | Peer | Ratio | Target |\n|---|---|---|---|---|');
for (const name of asked) await SECTIONS[name]();
