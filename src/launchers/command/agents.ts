import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { removeEntry } from '../../cache/layout';
import { javaCanRead, temporaryRoot } from '../../cache/temporary-folder';
import { findJava, type Java } from '../../engine/java/find-java';
import { Decoder, encode, type Message } from '../../engine/java/wire';
import { textOf } from '../../files';
import { Tokens } from '../../inputs/tokens';
import { packagePath } from '../../package-path';
import { messageOf } from '../../problem';
import { Held, type Peer } from './held';
import { agentJar, jarOf, watcherJar } from './jars';

export interface AgentListener {
  signal: AbortSignal;
  stampAttribute: string;
  notesMessages?: boolean;
  /** A transformation has ended. Its stylesheet's URI is absent if it has none. */
  ran(stylesheet: string | undefined, milliseconds: number): void;
  offered(held: Held): void;
  warn(message: string): void;
}

/** The path of a socket has at most about 100 bytes. */
const MAX_TEMP_LENGTH = 70;

/**
 * The agents in the JVMs of one build. They connect to a socket in a folder that only this user can enter, or on
 * Windows to a named pipe that only this user can write to. agent/Channel.java is the other end.
 */
export class Agents {
  private readonly sockets = new Map<net.Socket, Peer>();
  private readonly server = net.createServer((socket) => this.accept(socket));
  private readonly watchers = new Map<string, Promise<string>>();
  private readonly remove = (): void => removeEntry(this.folder);
  private readonly refusals: [kind: string, detail: string][] = [];
  private revision = 0;

  private constructor(
    private readonly java: Java,
    private readonly jar: string,
    private readonly folder: string,
    private readonly listener: AgentListener,
  ) {
    process.once('exit', this.remove);
  }

  /** Throws a `Problem` if Java cannot be used. */
  static async start(listener: AgentListener): Promise<Agents> {
    const java = await findJava();
    let jar = await agentJar(java, listener.signal);
    const isWindows = process.platform === 'win32';
    const fits = Buffer.byteLength(temporaryRoot()) <= MAX_TEMP_LENGTH && !/[=\n]/.test(temporaryRoot());
    const temp = isWindows || fits ? temporaryRoot() : '/tmp';
    const folder = fs.mkdtempSync(path.join(temp, 'xslt-dap-'));
    // In `-javaagent`, the path of the jar ends at the first "=", and the agent reads the option as one line.
    if (/[=\n]/.test(jar) || !javaCanRead(jar)) {
      fs.copyFileSync(jar, path.join(folder, path.basename(jar)));
      jar = path.join(folder, path.basename(jar));
    }
    const agents = new Agents(java, jar, folder, listener);
    const address = isWindows ? `\\\\.\\pipe\\xslt-dap-${randomUUID()}` : path.join(agents.folder, 'socket');
    const relay = packagePath('dist', 'launchers', 'command', 'relay.js');
    fs.writeFileSync(path.join(agents.folder, 'relay'), [process.execPath, relay, address].join('\0'));
    fs.writeFileSync(path.join(agents.folder, 'option'), [agents.argument, agents.option].join('\n'));
    await once(agents.server.listen(address), 'listening');
    return agents;
  }

  private get argument(): string {
    return `-javaagent:${this.jar}=${this.folder}`;
  }

  /** The JVM option that loads the agent, as it stands in JAVA_TOOL_OPTIONS. */
  get option(): string {
    const option = this.argument;
    // The JVM splits JAVA_TOOL_OPTIONS at white space outside quotes, and joins quoted parts that touch.
    return /[\s"']/.test(option) ? `"${option.replaceAll('"', `"'"'"`)}"` : option;
  }

  /** What the agents have noted of the JVMs and of processors that they cannot watch; see agent/Agent.java. */
  notes(): [kind: string, detail: string][] {
    const lines = new Set(textOf(path.join(this.folder, 'used')).split('\n').filter(Boolean));
    return [...[...lines].map((line) => line.split('\t') as [string, string]), ...this.refusals];
  }

  /** Has every transformation offered again, also of stylesheets that were of no interest. */
  revise(revision: number): void {
    this.revision = revision;
    for (const peer of this.sockets.values()) peer.send('revision', 0, { revision: this.revision });
  }

  /** Has the transformations offered now that are still running after so many milliseconds. */
  offerRunning(milliseconds: number): void {
    for (const peer of this.sockets.values()) peer.send('demand', 0, { milliseconds });
  }

  /** Waits a moment for the last messages of JVMs that have ended. One that outlives the build is not waited for. */
  async drain(): Promise<void> {
    const timeout = AbortSignal.timeout(500);
    await Promise.allSettled([...this.sockets.keys()].map((socket) => once(socket, 'close', { signal: timeout })));
  }

  /** Disconnects, after which any JVM that still runs goes on unwatched. */
  close(): void {
    this.server.close();
    for (const socket of this.sockets.keys()) socket.destroy();
    process.off('exit', this.remove);
    this.remove();
  }

  private accept(socket: net.Socket): void {
    const peer: Peer = {
      send: (kind, id, fields) => void (socket.writable && socket.write(encode(kind, id, fields))),
      packages: new Map(),
      saxons: new Map(),
    };
    const held = new Map<number, Held>();
    const decoder = new Decoder(() => undefined);
    socket.on('data', (chunk) => {
      for (const message of decoder.push(chunk)) {
        // A peer counts only once it has spoken, so nothing is sent to one that can merely read a Windows pipe.
        if (!this.sockets.has(socket)) peer.send('revision', 0, { revision: this.revision });
        this.sockets.set(socket, peer);
        this.receive(message, peer, held);
      }
    });
    // An error means that the JVM is gone, which `close` then reports.
    socket.on('error', () => undefined);
    socket.on('close', () => {
      this.sockets.delete(socket);
      for (const each of held.values()) each.end();
    });
  }

  private receive(message: Message, peer: Peer, held: Map<number, Held>): void {
    const { kind, id } = message;
    if (kind === 'saxon') void this.supplyWatcher(message, peer);
    else if (kind === 'trouble')
      this.listener.warn(`A part of the build cannot be debugged, because of ${message.text('message')}`);
    else if (kind === 'ran')
      this.listener.ran(message.optional('stylesheet') || undefined, Number(message.text('micros')) / 1000);
    else if (kind === 'package') {
      const fields = new Tokens(message.text('modules'));
      const modules = [];
      while (fields.hasNext)
        modules.push({ systemId: fields.optional() || undefined, importer: fields.number(), href: fields.optional() });
      peer.packages.set(id, { modules });
    } else if (kind === 'offer') {
      for (const [earlier, { isOver }] of held) if (isOver) held.delete(earlier);
      const offered = new Held(peer, message);
      held.set(id, offered);
      this.listener.offered(offered);
    } else held.get(id)?.receive(message);
  }

  private async supplyWatcher(request: Message, peer: Peer): Promise<void> {
    const { signal, stampAttribute, notesMessages, warn } = this.listener;
    try {
      const jars = [
        ...new Set(await Promise.all(['saxon', 'resolver'].flatMap((name) => request.optional(name) ?? []).map(jarOf))),
      ];
      const key = jars.join('\n');
      const watcher = this.watchers.get(key) ?? watcherJar(this.java, this.jar, jars, signal);
      this.watchers.set(key, watcher);
      peer.saxons.set(request.id, jars);
      peer.send('watcher', request.id, { jar: await watcher, stampAttribute, notesMessages });
    } catch (error) {
      warn(`A JVM of the build runs without debugging, because ${messageOf(error)}`);
      this.refusals.push(['refused', request.text('saxon').replace(/^jar:|!\/net\/.*/g, '')]);
      peer.send('watcher', request.id);
    }
  }
}
