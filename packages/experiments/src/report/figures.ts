import type { Figure } from './canvas.ts';
import { cyclesFigure } from './cycles-figure.ts';
import { findsFigure } from './finds.ts';
import { growthFigure, timeFigure } from './growth-figures.ts';
import { histogramFigure } from './histograms.ts';
import { cactusFigure, fallbackFigure } from './method-figures.ts';
import { shareFigure } from './shares.ts';
import type { Summary } from './summary.ts';

/** The report's figures, in the order in which it shows them. */
export const FIGURES: readonly Figure<Summary>[] = [
  findsFigure,
  shareFigure,
  cyclesFigure,
  growthFigure,
  timeFigure,
  cactusFigure,
  fallbackFigure,
  histogramFigure,
];

/** Those that a batch's page draws while the batch runs. */
export const LIVE_FIGURES: readonly Figure<Summary>[] = [
  findsFigure,
  shareFigure,
  cyclesFigure,
  growthFigure,
  timeFigure,
];
