import type { ChildProcess } from 'node:child_process';
import { StringDecoder } from 'node:string_decoder';
import { JAVA_HOMES_VARIABLE } from '../../engine/java/java-places';
import type { LaunchConfig } from '../../launch/config';
import { displayPath, unlessProblem } from '../../problem';
import type { Breakpoint } from '../../transformation/breakpoints/breakpoint';
import type { SourceMap } from '../../transformation/source-map';
import type { Transformation } from '../../transformation/transformation';
import { fileKey } from '../../xml';
import { withDrivesAsOnDisk } from '../../xml/paths';
import type { LauncherServices } from '../launcher';
import { runProcess } from '../process';
import { fileOf } from './module-files';
import type { CompiledPackage } from './offered';
import { Tally } from './tally';
import { unwatchedProcessors, whyNothingRan } from './unwatched';
import { type Policy, WatchedBuild } from './watched-build';

/** Runs the launch's `command`, debugs the transformations that it makes, and returns its exit status. */
export async function* debugCommand(
  config: LaunchConfig,
  host: LauncherServices,
  sourceMap: SourceMap,
): AsyncGenerator<Transformation, number> {
  const [file = '', ...args] = (config.command ?? []).map(withDrivesAsOnDisk);
  const env = withAdded(config.env);
  const run = (environment: NodeJS.ProcessEnv, option?: string): Promise<number> => {
    const command = { file, args, cwd: config.cwd, env: environment, input: host.input } as const;
    return runProcess(command, host.signal, (child) => passOutputOn(child, host, option));
  };
  if (!config.debug && !config.record) return await run(env);

  const tally = new Tally(config.cwd);
  const loaded = new Map<unknown, CompiledPackage>();
  const notes: [kind: string, detail: string][] = [];
  host.explainUnloaded(({ file }) => `Waiting for the build to run ${file ? 'this file' : 'a stylesheet that has it'}`);
  const build = await WatchedBuild.open(config, host, policyFor(config, host, sourceMap, tally, loaded), {
    watchesAllProcessors: true,
    onNoJava: ({ message }) => notes.push(['no agent', message]),
  });
  try {
    await host.configured;
    // A Gradle daemon that is running already has no agent, and a new one would keep ours after the launch.
    const GRADLE_OPTS = `${env.GRADLE_OPTS ?? ''} -Dorg.gradle.daemon=false`.trim();
    const environment = await build.recordingEnvironment({ ...env, GRADLE_OPTS });
    const status = yield* build.debugWhile(run(environment, build.agents?.option));
    // An old Saxon is noted when it is loaded, and may then have been called through JAXP.
    notes.push(
      ...(build.agents?.notes() ?? []).filter(
        ([kind]) => kind !== 'saxon' || !build.recorders?.processors.has('saxon9'),
      ),
    );
    const warning = tally.isEmpty ? whyNothingRan(notes, status) : unwatchedProcessors(notes);
    if (!tally.isEmpty) host.log(tally.table());
    if (warning) host.warn(warning);
    let files: Set<string> | undefined;
    host.explainUnloaded((breakpoint) => {
      if (tally.isEmpty) return warning as string;
      files ??= new Set([...loaded.values()].flatMap(moduleFilesOf).map((file) => fileKey(file)));
      return `${whyUnbound(breakpoint, files, config)}. It ran ${tally.names()}`;
    });
    host.log(`The build ended with status ${status}`);
    return status;
  } finally {
    build.close();
  }
}

/** `loaded` collects the packages that the build has run. */
function policyFor(
  config: LaunchConfig,
  host: LauncherServices,
  sourceMap: SourceMap,
  tally: Tally,
  loaded: Map<unknown, CompiledPackage>,
): Policy {
  let stopsOnEntry = config.stopOnEntry;
  return {
    sourceMap,
    async wants(held, interest) {
      // An offer of a recorder holds its documents, so only the first of each stylesheet is kept.
      for (const compiled of held.packages) {
        const key = held.stylesheetKey ?? compiled;
        if (!loaded.has(key)) loaded.set(key, compiled);
      }
      const requests = host.stopRequests();
      if (config.xml && !requests.wantsPause && !interest.hasSource(held, config.xml)) return 'no';
      // A copy that is made at the end has all its inputs.
      if (config.record && !held.isEarly) return 'yes';
      if (!config.debug) return 'no';
      return stopsOnEntry || config.logLevel === 'traceall' ? 'yes' : interest.in(held, requests);
    },
    wantsLongRuns() {
      const { breakpoints, filters } = host.stopRequests();
      return stopsOnEntry || breakpoints.length > 0 || [...filters].some((filter) => filter !== 'uncaught');
    },
    stopsOnEntry() {
      const isFirst = stopsOnEntry;
      stopsOnEntry = false;
      return isFirst;
    },
    showsMessage: () => false,
    ran: (stylesheet, milliseconds) => tally.add(stylesheet, milliseconds),
    failed(problem, isShown) {
      if (!isShown) host.print({ category: 'stderr', text: problem.describe(config.cwd), place: problem.place });
    },
  };
}

/** `loaded` has the `fileKey` of each module that the build has run. */
function whyUnbound({ file, request }: Breakpoint, loaded: Set<string>, { xml, cwd }: LaunchConfig): string {
  const onSource = xml ? ` on ${displayPath(xml, cwd)}` : '';
  if (file === undefined) return `The build ran no stylesheet with ${request.name}${onSource}`;
  if (!loaded.has(fileKey(file))) return `The build never loaded this file${onSource}`;
  return `The build did not run this file${onSource} while the breakpoint was set`;
}

/** The modules of another processor's stylesheet are looked for only now, and may be gone. */
function moduleFilesOf(compiled: CompiledPackage): string[] {
  try {
    return compiled.modules.flatMap(({ systemId }) => fileOf(systemId) ?? []);
  } catch (error) {
    return unlessProblem(error) ?? [];
  }
}

/** Our environment with more variables. On Windows, one replaces its namesake in any letter case. */
function withAdded(added: Record<string, string>): NodeJS.ProcessEnv {
  const key = (name: string): string => (process.platform === 'win32' ? name.toUpperCase() : name);
  // VS Code sets these variables for the adapter alone.
  const replaced = ['ELECTRON_RUN_AS_NODE', JAVA_HOMES_VARIABLE, ...Object.keys(added).map(key)];
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !replaced.includes(key(name)))),
    ...added,
  };
}

/** Shows what the build prints, less each JVM's notice of our `option`. */
function passOutputOn(child: ChildProcess, host: LauncherServices, option: string | undefined): void {
  const ours =
    option &&
    Buffer.from(option)
      .toString('latin1')
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const notice =
    ours &&
    new RegExp(
      `(?:^[ \\t]*\\[\\w+\\] )?Picked up JAVA_TOOL_OPTIONS: ${ours}\\r?\\n|(?<=Picked up JAVA_TOOL_OPTIONS: .*) ${ours}`,
      'gm',
    );
  for (const category of ['stdout', 'stderr'] as const) {
    const decoder = new StringDecoder();
    child[category]?.on('data', (chunk: Buffer) => {
      const hasNotice = notice && chunk.includes('Picked up JAVA_TOOL_OPTIONS');
      const bytes = hasNotice ? Buffer.from(chunk.toString('latin1').replace(notice, ''), 'latin1') : chunk;
      if (bytes.length > 0) host.print({ category, text: decoder.write(bytes), bytes });
    });
  }
}
