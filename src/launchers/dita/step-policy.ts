import path from 'node:path';
import { foldersUpFrom, isFile } from '../../files';
import type { LaunchConfig } from '../../launch/config';
import { Problem } from '../../problem';
import { fileKey } from '../../xml';
import type { Interest, Verdict } from '../command/interest';
import { fileOf, STYLESHEET_FILE } from '../command/module-files';
import type { Offered } from '../command/offered';
import { problemInBuild } from '../command/original';
import type { Policy } from '../command/watched-build';
import type { LauncherServices } from '../launcher';
import { TOOLKIT_MESSAGE } from './build/transcript';
import { readJob } from './job';
import type { Preprocessing, StepEvent } from './services';
import { ditaSourceMap } from './source-map';

const MAP = /\.(ditamap|bookmap)$/i;

/**
 * Decides what to debug in preprocessing: a step that runs on the launch's topic or on a map, if it has a breakpoint in
 * one of its modules or fails. Everything else that can stop, such as the entry, is for the run that renders the page.
 */
export class StepPolicy implements Policy {
  readonly sourceMap = ditaSourceMap;
  readonly notesMessages = true;
  readonly events: StepEvent[] = [];
  /** The first error of a step for this launch. */
  failure?: Problem;

  constructor(
    private readonly config: LaunchConfig,
    private readonly host: LauncherServices,
  ) {}

  async wants(held: Offered, interest: Interest): Promise<Verdict> {
    await this.host.configured;
    if (!this.concerns(this.topicsOf(held))) return 'no';
    const { wantsPause } = this.host.stopRequests();
    if (wantsPause || held.outcome === 'running') return wantsPause ? 'yes' : 'no';
    return held.outcome === 'failed' || (await interest.loadsAny(held, this.markedModules())) ? 'yes' : 'no';
  }

  /** A step is recorded with its messages only when it has ended, and the toolkit's own steps do end. */
  wantsLongRuns(): boolean {
    return false;
  }

  stopsOnEntry(): boolean {
    return false;
  }

  /** The toolkit's own messages come with its log. */
  readonly showsMessage = (text: string): boolean => !TOOLKIT_MESSAGE.test(text) && !text.includes('<?error-code ');

  failed(problem: Problem): void {
    this.failure ??= problem;
  }

  released(held: Offered, wasCopied: boolean): void {
    if (held.isEarly || (held.messages.length === 0 && held.outcome !== 'failed')) return;
    const topics = this.topicsOf(held);
    const events = held.messages
      .filter(({ message }) => this.showsMessage(message))
      .map(
        (message): StepEvent => ({
          kind: 'message',
          text: message.message,
          place: problemInBuild(message).place,
          topics,
        }),
      );
    if (held.outcome === 'failed' && held.failure) {
      const { code, message, place } = problemInBuild(held.failure);
      events.push({ kind: 'error', text: new Problem(message, { code }).describe(), place, topics });
    }
    this.events.push(...events);
    if (!wasCopied) this.show(events);
  }

  /** Shows the messages for this launch, and warns of errors in other topics. */
  show(events: StepEvent[]): void {
    for (const { kind, text, place, topics } of events) {
      if (kind === 'message' && this.concerns(topics)) this.host.print({ category: 'console', text, place });
      if (kind === 'error' && !this.concerns(topics)) {
        this.host.warn(`Preprocessing ${path.basename(topics[0] ?? '')} failed: ${text}`, place);
      }
    }
  }

  async whyRunAgain({ modules, events }: Preprocessing): Promise<string | undefined> {
    await this.host.configured;
    const marked = this.markedModules().map((file) => fileKey(file));
    const module = modules.find((file) => marked.length > 0 && marked.includes(fileKey(file)));
    if (module) return `it runs ${path.basename(module)}, which has a breakpoint`;
    if (!events) return 'it last ran without debugging';
    return events.some(({ kind, topics }) => kind === 'error' && this.concerns(topics)) ? 'it last failed' : undefined;
  }

  private markedModules(): string[] {
    return this.host.stopRequests().breakpoints.flatMap(({ file }) => (file && STYLESHEET_FILE.test(file) ? file : []));
  }

  private concerns(topics: string[]): boolean {
    const { xml } = this.config;
    return topics.length === 0 || (xml !== undefined && topics.some((topic) => fileKey(topic) === fileKey(xml)));
  }

  private topicsOf({ source, sourceStamp }: Offered): string[] {
    const authored = sourceStamp && this.sourceMap.fileOf([sourceStamp]);
    const input = this.config.ditaOt?.input;
    if (!authored || MAP.test(authored) || MAP.test(source ?? '') || (input && fileKey(authored) === fileKey(input)))
      return [];
    const { xml } = this.config;
    // Only the toolkit's list knows the name of a copy, and reading it for every step of every topic would be slow.
    return xml && !isFile(xml) ? [authored, ...namesInJob(fileOf(source))] : [authored];
  }
}

function namesInJob(preprocessed: string | undefined): string[] {
  const temp =
    preprocessed && foldersUpFrom(path.dirname(preprocessed)).find((folder) => isFile(path.join(folder, '.job.xml')));
  if (!temp) return [];
  return readJob(temp).files.flatMap((file) => (file.preprocessed === preprocessed ? file.name : []));
}
