import { existsSync } from 'node:fs';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { writeWhole } from '@blue-branch/engine';
import { fileFault, InputError } from '@blue-branch/graph';
import { mergeAsRead } from '../merge.ts';
import { sourceOf, type Warn } from '../read-records.ts';
import { type DrawnFigure, drawFigure, panelNames } from './canvas.ts';
import { FIGURES } from './figures.ts';
import { reportPage } from './page.ts';
import { Replacements } from './replaced.ts';
import { Summary } from './summary.ts';

interface ReportOptions {
  title?: string;
  /** Hears of a half-written last line. */
  warn?: Warn;
}

/**
 * Writes the report on these results to `out`, and each panel beside it: for report.html, report-growth.svg,
 * report-growth-2.svg, report-time.svg and so on. Returns the paths written, the page first. Shards are merged, and
 * nothing is written unless they are complete.
 */
export async function writeReport(
  files: string[],
  out: string,
  options: ReportOptions = {},
): Promise<string[]> {
  // As in `--out */results.jsonl`, where the shell makes the first results file the report.
  const isResults = /\.(jsonl|csv)(\.gz)?$/i.test(out) && existsSync(out);
  if (isResults || files.some((file) => resolve(file) === resolve(out))) {
    throw new InputError(`${out}: the report would overwrite these results; give it another name`);
  }
  const summary = new Summary();
  /** The runs that each batch lacks, by what its own records say. */
  const lacking = new Map<string, number>();
  let largest = 0;
  const replacements = files.length > 1 ? new Replacements() : undefined;
  for await (const { record, file = 'merged shards' } of mergeAsRead(files.map(sourceOf), options.warn)) {
    const { partOf } = record;
    if (partOf) lacking.set(partOf.batch, (lacking.get(partOf.batch) ?? partOf.runs) - 1);
    largest = Math.max(largest, partOf?.runs ?? 0);
    if (!replacements?.holds(record, file)) summary.add(record, file);
  }
  for (const { record, file, isReplaced } of replacements?.released() ?? []) {
    if (isReplaced) summary.duplicates++;
    else summary.add(record, file);
  }
  const planned = await Promise.all([...new Set(files.map((file) => resolve(file)))].map(plannedRuns));
  // Files that overlap may be stages of one batch, whose sizes must not be added.
  summary.missing =
    summary.duplicates === 0
      ? Math.max(sum(planned) - summary.runs, sum([...lacking.values()]))
      : Math.max(largest, ...planned) - summary.runs;
  return writeSummary(summary, out, options.title);
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, one) => total + one, 0);

/** The runs that a result folder's manifest expects in this file of records. For any other file it is 0. */
async function plannedRuns(file: string): Promise<number> {
  if (basename(file) !== 'results.jsonl') return 0;
  const runs = await readFile(join(dirname(file), 'manifest.json'), 'utf8')
    .then((text) => JSON.parse(text).runs)
    .catch(() => undefined);
  return Number.isSafeInteger(runs) ? runs : 0;
}

/** The same for records that have been gathered already. */
export async function writeSummary(
  summary: Summary,
  out: string,
  title = 'Blue Branch report',
): Promise<string[]> {
  const figures: DrawnFigure[] = [];
  for (const figure of FIGURES) figures.push(await drawFigure(figure, summary));
  const page = reportPage(summary, figures, title);
  const paths = [out];
  try {
    await mkdir(dirname(out), { recursive: true });
    for (const { figure, panels } of figures) {
      for (const [at, name] of panelNames(figure).entries()) {
        const path = `${out.replace(/\.html?$/i, '')}-${name}.svg`;
        // A panel left by an earlier report of this name would pass for a part of this one.
        if (at >= panels.length) await rm(path, { force: true });
        else {
          writeWhole(path, panels[at].svg);
          paths.push(path);
        }
      }
    }
    // The page comes last, so that a new page means that its figures are all there.
    writeWhole(out, page);
  } catch (error) {
    throw new InputError(`cannot write the report ${out}: ${fileFault(error)}`);
  }
  return paths;
}
