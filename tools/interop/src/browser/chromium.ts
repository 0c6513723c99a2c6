import { type Browser, chromium } from 'playwright-core';
import { locate } from '../programs.js';

/** Starts the system's Chromium, with nothing that would reach beyond this machine. */
export function startChromium(): Promise<Browser> {
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({
    executablePath: locate('chromium'),
    args: [...args, '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost'],
  });
}
