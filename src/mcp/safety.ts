import path from 'node:path';
import { defaultRoot } from '../cache/layout';
import { realPath } from '../files';
import { isAbsent } from '../launch/attribute-group';
import type { CheckedLaunch } from '../launch/read-launch';
import { readLaunch } from '../launch/read-launch';
import { isEmptyTable } from '../launch/value-types';
import { packagePath } from '../package-path';
import { confine, grantReading, refuseIf, whyNoCode, whyUnwritable } from '../permissions';
import { CatalogReach } from '../xml/catalog/catalog-reach';

export interface ServerRights {
  allowsCommands: boolean;
  allowsWrites: boolean;
  /** The folder that the server was started in, and those of `--root`. */
  roots: string[];
}

/** The launch attributes that name code to run, and those that name a file to write. */
const RUNNING = ['command', 'ditaOt', 'classpath', 'initializers', 'saxonConfig', 'extensionObjects'];
const WRITING = ['output', 'record', 'profile', 'coverage'] as const;

/** Holds launches to the rights that the server was started with. */
export class Safety {
  private readonly refusals = new Set<string>();
  private readonly catalogs = new CatalogReach();

  constructor(private readonly rights: ServerRights) {
    this.confineTo([]);
  }

  /** Checks a launch's attributes, and confines what follows. Throws a `Problem`. */
  admit(attributes: Record<string, unknown>, clientRoots: string[]): CheckedLaunch {
    this.confineTo(clientRoots);
    for (const name of RUNNING) {
      if (!isAbsent(attributes[name]) && (name === 'ditaOt' || !isEmptyTable(attributes[name])))
        refuseIf(whyNoCode(), `"${name}" would run code. It is refused`);
    }
    const launch = readLaunch(attributes);
    for (const name of WRITING) {
      const file = launch.config[name];
      if (file) refuseIf(whyUnwritable(file), `"${name}" cannot write ${file}`);
    }
    return launch;
  }

  /** What has been refused since the last call. */
  takeRefusals(): string[] {
    const all = [...this.refusals];
    this.refusals.clear();
    return all;
  }

  private confineTo(clientRoots: string[]): void {
    const { rights, catalogs, refusals } = this;
    confine({
      ...rights,
      roots: [...new Set([...rights.roots, ...clientRoots].map(realPath))],
      isShared: (file, referrer) => catalogs.has(file, referrer),
      onRefusal: (message) => void refusals.add(message),
    });
    const caches = ['compilers', ...(rights.allowsCommands ? ['dita'] : [])].map((kind) =>
      path.join(defaultRoot(), kind),
    );
    const { XSPEC_HOME } = process.env;
    grantReading(packagePath('src'), ...caches, ...(XSPEC_HOME ? [XSPEC_HOME] : []));
  }
}
