import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { fileFault, InputError } from '@blue-branch/graph';
import { mergeAsRead } from '../merge.ts';
import { sourceOf, type Warn } from '../read-records.ts';
import { growthFigure } from './growth-figure.ts';
import { cactusFigure, fallbackFigure } from './method-figures.ts';
import { type Figures, reportPage } from './page.ts';
import { Summary } from './summary.ts';

interface ReportOptions {
  title?: string;
  /** Hears of a half-written last line. */
  warn?: Warn;
}

/**
 * Writes the report on these results to `out`, and each figure beside it: for report.html, report-growth.svg,
 * report-cactus.svg and report-fallback.svg. Returns the paths written, the page first. Shards are merged, and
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
  for await (const { record, file } of mergeAsRead(files.map(sourceOf), options.warn)) {
    summary.add(record, file ?? 'merged shards');
  }
  return writeSummary(summary, out, options.title);
}

/** The same for records that have been gathered already. */
export async function writeSummary(
  summary: Summary,
  out: string,
  title = 'Blue Branch report',
): Promise<string[]> {
  const figures: Figures = {
    growth: await growthFigure(summary),
    cactus: await cactusFigure(summary),
    fallback: await fallbackFigure(summary),
  };
  const page = reportPage(summary, figures, title);
  const paths = [out];
  try {
    await mkdir(dirname(out), { recursive: true });
    await writeFile(out, page);
    for (const [name, svg] of Object.entries(figures)) {
      const path = `${out.replace(/\.html?$/i, '')}-${name}.svg`;
      // A figure left by an earlier report of this name would pass for a part of this one.
      await (svg ? writeFile(path, svg) : rm(path, { force: true }));
      if (svg) paths.push(path);
    }
  } catch (error) {
    throw new InputError(`cannot write the report ${out}: ${fileFault(error)}`);
  }
  return paths;
}
