import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, firefox } from 'playwright-core';
import { scratchFolder } from '../support/daemon.js';

const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 60_000);
/** Firefox reports these as errors of the page. */
const LOST_SOCKET = /^(Firefox can’t establish a connection|The connection to ws:.* was interrupted)/;

export const IN_FIREFOX = process.env.TEST_BROWSER === 'firefox';
/** Playwright hears of no download that a link's attribute starts in Firefox, so tests look for the file. */
export const FIREFOX_DOWNLOADS = IN_FIREFOX ? scratchFolder() : undefined;

/** The program that a variable names, or else the first of these on PATH. */
function locate(variable, ...names) {
  const candidates = names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  const path = process.env[variable] ?? candidates.find(existsSync);
  if (!path) throw new Error(`no ${names[0]} on PATH: install it, or name it in ${variable}`);
  return path;
}

/** `still` is for a browser that cannot be asked for reduced motion page by page. */
export function launchBrowser({ still = false } = {}) {
  if (IN_FIREFOX) {
    // This channel speaks WebDriver BiDi, and so needs no Firefox of Playwright's own.
    return firefox.launch({
      channel: 'moz-firefox',
      executablePath: locate('FIREFOX', 'firefox', 'firefox-esr'),
      downloadsPath: FIREFOX_DOWNLOADS,
      firefoxUserPrefs: { 'ui.prefersReducedMotion': Number(still) },
    });
  }
  const executablePath = locate('CHROMIUM', 'chromium', 'chromium-browser', 'google-chrome');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/** A page with storage of its own. Its uncaught errors and policy violations collect in `page.faults`. */
export async function newPage(browser, settings) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...settings });
  page.setDefaultTimeout(PATIENCE_MS);
  page.faults = [];
  page.on('pageerror', (error) => LOST_SOCKET.test(error.stack) || page.faults.push(error.stack));
  page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && page.faults.push(message.text()));
  return page;
}
