import { existsSync, readFileSync } from 'node:fs';
import { linesOf } from '../support/cli.js';

export const HEAWOOD = '[5,-5]^7';

export const specText = (instances, runs, rest = {}) => JSON.stringify({ ...rest, instances, runs });

/** The whole lines of a folder's results.jsonl. */
export function recordLines(folder) {
  const path = `${folder}/results.jsonl`;
  return existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : [];
}

export const recordsIn = (folder) => recordLines(folder).map((line) => JSON.parse(line));

export const manifestOf = (folder) => JSON.parse(readFileSync(`${folder}/manifest.json`, 'utf8'));

/** What must not differ between two runs of a spec whose searches are all `sequential` or exhaustive. */
export function deterministic(records) {
  return records
    .map(({ ms, cpuMs, tasks, nodes, ...rest }) => (rest.task === 'count' ? rest : { ...rest, nodes }))
    .sort((first, second) => first.id.localeCompare(second.id));
}

export const csvRows = (folder) => linesOf(readFileSync(`${folder}/results.csv`, 'utf8')).slice(1);
