import { spawn } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { saxonClasspath } from '../java/saxon';
import type { Outcome, UntouchedEngine } from './cases';
import { because, IMPOSSIBLE_ON_EVERY_ENGINE, RUNS_ITSELF, type Suite } from './suite';

/** With an empty hosts file, a JVM finds no host by name and asks no name server. */
const NO_HOSTS = `-Djdk.net.hosts.file=${os.devNull}`;

export function untouchedSaxon(classpath = saxonClasspath()): UntouchedEngine {
  const source = path.join(__dirname, 'java', 'UntouchedSaxon.java');
  const args = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', NO_HOSTS, '-cp', classpath.join(path.delimiter), source];
  const child = spawn('java', args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    async run({ stylesheet, xml = '', initialTemplate = '', initialMode = '', params = [], folder }) {
      const values = params.flatMap(({ name, select, isStatic }) => [name, encodeURIComponent(select), isStatic]);
      child.stdin.write(`${[stylesheet, xml, initialTemplate, initialMode, folder, ...values].join('\t')}\n`);
      const outcome: Outcome = { messages: [], documents: {} };
      for (;;) {
        const [kind, base64, name] = (await lines.next()).value.split('\t');
        const text = Buffer.from(base64, 'base64').toString();
        if (kind === 'message') outcome.messages.push(text);
        else if (kind === 'document') outcome.documents[name] = base64;
        else return { ...outcome, [kind]: text };
      }
    },
    async close() {
      child.kill();
    },
  };
}

export function javaSuite(classpath = saxonClasspath()): Suite {
  // Each case is too short for the optimising compiler to pay.
  process.env.JDK_JAVA_OPTIONS = `-XX:TieredStopAtLevel=1 ${NO_HOSTS}`;
  return {
    launch: { engine: 'saxon-java', classpath },
    untouched: () => untouchedSaxon(classpath),
    impossible: {
      ...IMPOSSIBLE_ON_EVERY_ENGINE,
      ...because(
        'It prints $err:column-number; probes keep the lines of a module, but not its columns',
        'try-018 try-019 try-035',
      ),
      ...because(
        'The error is in the default of a static parameter, which the launch replaces',
        'static-013a static-013b static-013c',
      ),
      ...because(
        'It reads from the network, where the guard of the untouched engine fails with no code',
        'unparsed-text-2002 unparsed-text-2003',
      ),
      ...because('Saxon reads only the start of the ill-formed file', 'stream-available-004 stream-available-005'),
      'docbook-001': 'It needs exsl:document, which we supply and Saxon-HE does not',
      'axes-202': 'The DTD of its source is missing, where we warn and go on',
    },
    incomparable: {
      'transform-002': RUNS_ITSELF,
      'transform-003': RUNS_ITSELF,
      'try-038':
        '$part does fail, but in the witness at its declaration, where the catch of the stylesheet takes the error',
      'unparsed-text-lines-004':
        'A later line cannot be read, so last() in the witness ends the loop in its first round',
    },
  };
}
