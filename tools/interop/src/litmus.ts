import { run, scratchFolder } from './programs.js';

/** What a run of litmus came to. `problems` holds its lines about failures, warnings and skipped tests. */
export interface LitmusResult {
  ran: number;
  passed: number;
  problems: string[];
}

/** Runs all five suites of litmus against a share. */
export async function runLitmus(url: string, login: string[] = []): Promise<LitmusResult> {
  // It writes its logs into the working directory.
  const folder = scratchFolder();
  const { stdout, stderr } = await run('litmus', ['--keep-going', url, ...login], { cwd: folder.path }).finally(
    folder.remove,
  );
  const summaries = [...stdout.matchAll(/of (\d+) tests run: (\d+) passed/g)];
  const sum = (group: number): number => summaries.reduce((total, summary) => total + Number(summary[group]), 0);
  return {
    ran: sum(1),
    passed: sum(2),
    problems: (stdout + stderr).split(/[\r\n]/).filter((line) => /FAIL|WARNING|SKIPPED|ERROR/.test(line)),
  };
}
