// Usage: npm run bench [-- JOB... | --list]. With no job, it prints the table of docs/performance.md.
//
// A job is a function that a file in jobs/ exports, and `longCycle` is asked for as `long-cycle`. A file's name
// asks for all of its jobs. A job prints its rows with `compare` or `row`, from support/measure.js.
import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { publicData } from '../test/support/vectors.js';
import { printHeading } from './support/measure.js';

const FOLDER = new URL('jobs/', import.meta.url);

const jobs = [];
for (const file of readdirSync(FOLDER).sort()) {
  for (const [exported, measure] of Object.entries(await import(new URL(file, FOLDER)))) {
    const name = exported.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    jobs.push({ group: basename(file, '.js'), name, measure });
  }
}
const jobsCalled = (word) => jobs.filter(({ group, name }) => word === group || word === name);

const asked = process.argv.slice(2);
if (asked.includes('--list')) {
  for (const { group, name } of jobs) console.log(`${group.padEnd(16)}${name}`);
  process.exit();
}
const unknown = asked.find((word) => jobsCalled(word).length === 0);
if (unknown) {
  console.error(`There is no job "${unknown}". Choose from ${jobs.map(({ name }) => name).join(', ')}.`);
  process.exit(2);
}
if (!publicData && asked.length > 0)
  console.error('BLUE_BRANCH_PUBLIC_DATA is not set, so the rows on public graphs are left out.');

printHeading();
for (const { measure } of new Set((asked.length > 0 ? asked : ['overview']).flatMap(jobsCalled)))
  await measure();
