/** A real Chromium. Without one, tests fail with the remedy; they never skip. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function findChromium() {
  const { BLUE_BRANCH_CHROMIUM, PATH = '' } = process.env;
  const onPath = PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const found = (BLUE_BRANCH_CHROMIUM ? [BLUE_BRANCH_CHROMIUM] : onPath).find((path) => existsSync(path));
  if (found) return found;
  throw new Error(
    'These tests need Chromium. Put it on PATH ("apt-get install chromium"), or give its path in BLUE_BRANCH_CHROMIUM.',
  );
}

export const launchBrowser = () => chromium.launch({ executablePath: findChromium(), args: QUIET });
