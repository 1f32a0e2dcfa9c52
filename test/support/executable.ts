import { spawn } from 'node:child_process';
import path from 'node:path';
import { packagePath } from '../../src/package-path';

/** The real executable. It runs `dist`, so build first. */
export const executable = packagePath('bin', 'xslt-dap.js');

export interface ProcessOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

/** Tests share one cache in the checkout, never the user's. A test of caching sets its own in `env`. */
export function testEnvironment(env: ProcessOptions['env'] = {}): NodeJS.ProcessEnv {
  return { ...process.env, XSLT_DAP_CACHE: packagePath('.cache', 'test'), ...env };
}

/** Launch attributes that put a whole suite on another engine, or on partial builds. */
export function engineUnderTest(): { engine?: string; classpath?: string[]; compile?: string } {
  const {
    XSLT_DAP_TEST_ENGINE: engine,
    XSLT_DAP_TEST_CLASSPATH: classpath,
    XSLT_DAP_TEST_COMPILE: compile,
  } = process.env;
  return {
    ...(engine && { engine }),
    ...(compile && { compile }),
    ...(classpath && { classpath: classpath.split(path.delimiter) }),
  };
}

export interface Finished {
  status: number | null;
  stdout: string;
  stderr: string;
  bytes: Buffer;
}

/** Starts any program, and collects what it prints. */
export function startProcess(command: string, args: string[], options: ProcessOptions = {}) {
  const child = spawn(command, args, { cwd: options.cwd, env: testEnvironment(options.env) });
  const chunks: Buffer[] = [];
  let stderr = '';
  child.stdout.on('data', (chunk) => chunks.push(chunk));
  child.stderr.setEncoding('utf8').on('data', (text) => {
    stderr += text;
  });
  const finished = new Promise<Finished>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => {
      const bytes = Buffer.concat(chunks);
      resolve({ status, stdout: bytes.toString(), stderr, bytes });
    });
  });
  return { child, finished, stderrSoFar: () => stderr };
}

/** Runs `xslt-dap ARGS` to its end. */
export function runCli(args: string[], options: ProcessOptions = {}): Promise<Finished> {
  return startProcess(process.execPath, [executable, ...args], options).finished;
}
