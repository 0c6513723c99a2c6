import { type Browser, launch } from 'puppeteer-core';
import { locate } from '../programs.js';

/** Starts the system's Firefox, with nothing that would reach beyond this machine. Playwright drives only its own build. */
export function startFirefox(): Promise<Browser> {
  const off = [
    'app.normandy.enabled',
    'app.update.enabled',
    'browser.newtabpage.enabled',
    'browser.region.update.enabled',
    'browser.safebrowsing.downloads.enabled',
    'browser.safebrowsing.malware.enabled',
    'browser.safebrowsing.phishing.enabled',
    'datareporting.healthreport.uploadEnabled',
    'datareporting.policy.dataSubmissionEnabled',
    'dom.push.connection.enabled',
    'extensions.update.enabled',
    'media.gmp-manager.updateEnabled',
    'network.captive-portal-service.enabled',
    'network.connectivity-service.enabled',
    'toolkit.telemetry.enabled',
  ];
  return launch({
    browser: 'firefox',
    executablePath: locate('firefox-esr'),
    extraPrefsFirefox: {
      ...Object.fromEntries(off.map((name) => [name, false])),
      // No name is looked up, in any way, and no proxy is asked.
      'network.dns.disabled': true,
      'network.trr.mode': 5,
      'network.proxy.type': 0,
      'pdfjs.disabled': false,
    },
  });
}
