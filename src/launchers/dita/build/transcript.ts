import { stripVTControlCharacters } from 'node:util';
import type { SpareCopy } from './spare-copies';
import type { BuildInput } from './stamps';
import type { BuildStep } from './steps';

/** A line of JSON from recorder/Report.java. Each line sets one of these fields. */
interface Report {
  progress?: string;
  message?: string;
  failure?: string;
  preprocessed?: boolean;
  transtype?: string;
  /** The value of the property that names the DITAVAL files. */
  filter?: string;
  /** The build has ended, and its JVM waits for the next. */
  waiting?: boolean;
  step?: BuildStep;
  spareCopy?: SpareCopy;
  input?: BuildInput;
  buildFile?: string;
  preprocessingStylesheet?: string;
}

const REPORT_PREFIX = 'xslt-dap:';
export const TOOLKIT_MESSAGE = /\[[A-Z]{4}\d{3}[FEW]\]/;
const LINES_IN_FAILURE = 15;

/** Collects what a build reports and prints, line by line. */
export class Transcript {
  /** The transtype of each build that the toolkit started. */
  readonly transtypes: string[] = [];
  readonly steps: BuildStep[] = [];
  readonly spareCopies: SpareCopy[] = [];
  readonly inputs: BuildInput[] = [];
  readonly buildFiles: string[] = [];
  readonly preprocessingStylesheets: string[] = [];
  preprocessed = false;
  filter?: string;
  isWaiting = false;
  private readonly messages: string[] = [];
  private readonly otherLines: string[] = [];
  private failure: string | undefined;

  constructor(private readonly onProgress: (stage: string) => void) {}

  add(line: string): void {
    const report = parseReport(line);
    if (report.progress) this.onProgress(report.progress);
    if (report.transtype) this.transtypes.push(report.transtype);
    if (report.step) this.steps.push(report.step);
    if (report.spareCopy) this.spareCopies.push(report.spareCopy);
    if (report.input) this.inputs.push(report.input);
    if (report.buildFile) this.buildFiles.push(report.buildFile);
    if (report.preprocessingStylesheet) this.preprocessingStylesheets.push(report.preprocessingStylesheet);
    if (report.message) this.addMessage(report.message.trim());
    this.preprocessed ||= report.preprocessed === true;
    this.isWaiting ||= report.waiting === true;
    this.filter ??= report.filter;
    this.failure ??= report.failure;
    if (Object.keys(report).length > 0) return;
    const text = stripVTControlCharacters(line).trim();
    if (TOOLKIT_MESSAGE.test(text)) this.addMessage(text);
    else if (text && !/^(Buildfile|Picked up JAVA_TOOL_OPTIONS):/.test(text)) this.otherLines.push(text);
  }

  private addMessage(message: string): void {
    // Old toolkits give the parser's reason as the next message.
    if (this.messages.at(-1)?.endsWith(':') && !TOOLKIT_MESSAGE.test(message))
      this.messages.push(`${this.messages.pop()} ${message}`);
    else if (message && !/\[[A-Z]{4}\d{3}I\]/.test(message)) this.messages.push(message);
  }

  /** The toolkit's own warnings and errors, each once. */
  warnings(): string[] {
    return [...new Set(this.messages)];
  }

  /** What the build has said of its failure, without Ant's trail of calls. */
  lastWords(): string {
    const cause = this.failure?.replace(/^.*The following error occurred while executing this line:\s*/gm, '').trim();
    return cause || this.otherLines.slice(-LINES_IN_FAILURE).join('\n');
  }
}

function parseReport(line: string): Report {
  try {
    return line.startsWith(REPORT_PREFIX) ? JSON.parse(line.slice(REPORT_PREFIX.length)) : {};
  } catch {
    return {};
  }
}
